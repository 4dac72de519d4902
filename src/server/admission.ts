/** What happens to every request before it is routed: the check of its host, and the common headers. */

import type { IncomingMessage, ServerResponse } from 'node:http';
import { quote } from '../common/errors.js';
import { EXPLORER_POLICY } from '../export/explorer-files.js';
import { vary } from './negotiation.js';
import { Refusal } from './refusal.js';

const HOST = /^(\[[\da-f:.]+\]|[\w.-]+)(?::\d{1,5})?$/i;
const LOOPBACK = /^(localhost\.?|.*\.localhost|127(\.\d+){3}|\[::1\])$/i;
const EXPOSED_HEADERS =
  'Accept-Ranges,Content-Disposition,Content-Range,ETag,Link,Location,Memento-Datetime,Retry-After,Vrdf-Warning';

export interface Admission {
  readonly hasCors: boolean;
  /** The host name that the server was given, if it listens on a loopback address. */
  readonly loopbackName: string | undefined;
  readonly publicName: string | undefined;
}

/**
 * Prevents DNS rebinding: another site could point its name at this machine, and its pages would count as
 * ours.
 */
function checkHost(host: string, { loopbackName, publicName }: Admission): void {
  const name = HOST.exec(host)?.[1].toLowerCase();
  if (name === undefined) {
    throw new Refusal(
      400,
      `the Host header cannot be ${quote(host)}. Send the server's name and port.`,
    );
  }
  if (
    loopbackName !== undefined &&
    !LOOPBACK.test(name) &&
    name !== loopbackName &&
    name !== publicName
  ) {
    throw new Refusal(
      403,
      `this server does not answer to the Host ${quote(host)}. Use localhost; or, behind a proxy, start it with --public-url.`,
    );
  }
}

function answerPreflight({ headers }: IncomingMessage, response: ServerResponse): void {
  const wanted = headers['access-control-request-headers'];
  if (wanted) response.setHeader('Access-Control-Allow-Headers', wanted);
  vary(response, 'Access-Control-Request-Headers');
  response
    .writeHead(204, {
      'Access-Control-Allow-Methods': 'GET,HEAD,POST',
      'Access-Control-Max-Age': 3600,
      'Content-Length': 0,
    })
    .end();
}

/** Returns false if the request has been answered. */
export function admit(
  request: IncomingMessage,
  response: ServerResponse,
  admission: Admission,
): boolean {
  response
    .setHeader('X-Content-Type-Options', 'nosniff')
    .setHeader('Content-Security-Policy', EXPLORER_POLICY)
    .setHeader('Cache-Control', 'no-cache');
  checkHost(request.headers.host ?? '', admission);
  if (!admission.hasCors) return true;
  response
    .setHeader('Access-Control-Allow-Origin', '*')
    .setHeader('Access-Control-Expose-Headers', EXPOSED_HEADERS);
  if (request.method !== 'OPTIONS') return true;
  answerPreflight(request, response);
  return false;
}
