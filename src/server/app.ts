/** The table of routes, and the middleware that runs before and after them. */

import { extname } from 'node:path';
import { constants } from 'node:zlib';
import compression from 'compression';
import cors from 'cors';
import express, { type ErrorRequestHandler, type Express, type RequestHandler } from 'express';
import { quote } from '../common/errors.js';
import { formatBytes } from '../common/units.js';
import { PUBLISHED_ARCHIVE } from '../explorer/archive-name.js';
import { EXPLORER_POLICY, explorerFiles } from '../export/explorer-files.js';
import { sendArchive } from './archive-route.js';
import { Exchange, type Site } from './exchange.js';
import { sendTimeMap } from './memento.js';
import { Refusal, refusalOf } from './refusal.js';
import { serveFragment, serveSparql } from './routes.js';

const MAX_BODY_BYTES = 2 ** 20;
const HOST = /^(\[[\da-f:.]+\]|[\w.-]+)(?::\d{1,5})?$/i;
const LOOPBACK = /^(localhost\.?|.*\.localhost|127(\.\d+){3}|\[::1\])$/i;
const ROUTES =
  '/, /sparql, /fragments, /timemap, /at/VERSION/sparql, /at/VERSION/fragments and /archive.vrdf';

export interface AppOptions {
  readonly hasCors: boolean;
  /** The host name that the server was given, if it listens on a loopback address. */
  readonly loopbackName: string | undefined;
  readonly warn: (message: string) => void;
}

/**
 * Prevents DNS rebinding: another site could point its name at this machine, and its pages would count as
 * ours.
 */
function checkHost({ publicUrl }: Site, { loopbackName }: AppOptions): RequestHandler {
  return (request, _, next) => {
    const { host = '' } = request.headers;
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
      name !== publicUrl?.hostname
    ) {
      throw new Refusal(
        403,
        `this server does not answer to the Host ${quote(host)}. Use localhost; or, behind a proxy, start it with --public-url.`,
      );
    }
    next();
  };
}

function allowOnly(methods: string): RequestHandler {
  return ({ method }, response) => {
    response.set('Allow', methods);
    if (method !== 'OPTIONS') {
      throw new Refusal(
        405,
        `${method} is not allowed here: the archive is read-only. Use one of ${methods}.`,
      );
    }
    response.status(204).end();
  };
}

function explain({ warn }: AppOptions): ErrorRequestHandler {
  return (error, _, response, next) => {
    if (response.headersSent) return next(error);
    const { status, message: cause, detail } = refusalOf(error);
    const message =
      status === 413
        ? `the body is larger than the limit of ${formatBytes(MAX_BODY_BYTES)}. Send a shorter query.`
        : cause;
    if (status === 500) warn(detail ?? message);
    for (const name of ['ETag', 'Memento-Datetime', 'Last-Modified']) response.removeHeader(name);
    response.status(status).type('text/plain').set('Cache-Control', 'no-store').end(`${message}\n`);
  };
}

export function makeApp(site: Site, options: AppOptions): Express {
  const app = express()
    .disable('x-powered-by')
    .enable('strict routing')
    .enable('case sensitive routing');
  app.use((_, response, next) => {
    response.set({
      'X-Content-Type-Options': 'nosniff',
      'Content-Security-Policy': EXPLORER_POLICY,
      'Cache-Control': 'no-cache',
    });
    next();
  });
  app.use(checkHost(site, options));
  if (options.hasCors) {
    app.use(
      cors({
        methods: 'GET,HEAD,POST',
        exposedHeaders:
          'Accept-Ranges,Content-Range,ETag,Link,Location,Memento-Datetime,Vrdf-Warning',
        maxAge: 3600,
      }),
    );
  }
  app.use(
    compression({
      level: 1,
      brotli: { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } },
      filter: (_, response) => response.statusCode !== 206,
    }),
  );

  const route = (
    paths: string[],
    serve: (exchange: Exchange) => void | Promise<void>,
    takesPost = false,
  ): void => {
    const handle: RequestHandler = async (request, response) =>
      serve(new Exchange(site, request, response, await site.editions.current()));
    const handlers = app.route(paths).get(handle);
    if (takesPost) handlers.post(express.raw({ type: () => true, limit: MAX_BODY_BYTES }), handle);
    handlers.all(allowOnly(takesPost ? 'GET, HEAD, POST' : 'GET, HEAD'));
  };
  route(['/sparql', '/at/:selector/sparql'], serveSparql, true);
  route(['/fragments', '/at/:selector/fragments'], serveFragment);
  route(['/timemap'], sendTimeMap);
  route([`/${PUBLISHED_ARCHIVE}`], sendArchive);
  for (const [name, bytes] of explorerFiles(site.editions.path)) {
    route(
      name === 'index.html' ? ['/', `/${name}`] : [`/${name}`],
      ({ response }) => void response.type(extname(name)).send(bytes),
    );
  }
  app.use(({ path }) => {
    throw new Refusal(404, `there is nothing at ${quote(path)}. The routes are ${ROUTES}.`);
  });
  return app.use(explain(options));
}
