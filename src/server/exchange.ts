/** One request and its response: what the routes share. */

import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import type { Request, Response } from 'express';
import manifest from '../../package.json' with { type: 'json' };
import { quote } from '../common/errors.js';
import type { Edition, Editions } from './editions.js';
import type { QueryJob } from './jobs/job.js';
import type { QueryThreads } from './jobs/threads.js';
import type { Limits } from './options.js';
import { Refusal } from './refusal.js';

export interface Site {
  readonly editions: Editions;
  readonly threads: QueryThreads;
  readonly limits: Limits;
  readonly publicUrl: URL | undefined;
  /** The bytes of the answers that clients have not yet taken. */
  unsent: number;
}

/** Percent-encodes the characters that some clients send raw, but that neither an IRI nor a header may hold. */
function escaped(address: string): string {
  return address.replace(
    /[^\w!$%&'()*+,./:;=?@[\]~-]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

/** All the headers of an answer must fit in 4 KiB, or nginx with its default buffer answers 502. */
export const HEADER_CHARS = { link: 1400, location: 1400, warning: 1000 };
const WARNING_CHARS = 400;

/** A list of strings, as in RFC 8941. What such a string cannot hold is percent-encoded. */
function warningHeaderOf(warnings: readonly string[]): string {
  const items: string[] = [];
  for (const warning of warnings) {
    const text = warning.toWellFormed().replace(/[^ -~]|["%\\]/gu, encodeURIComponent);
    const item = `"${text.length > WARNING_CHARS ? `${text.slice(0, WARNING_CHARS).replace(/(%\w?\w?)+$/, '')}...` : text}"`;
    if ([...items, item].join(', ').length > HEADER_CHARS.warning) {
      items.push(`"and ${warnings.length - items.length} more"`);
      break;
    }
    items.push(item);
  }
  return items.join(', ');
}

export class Exchange {
  /**
   * `root` is the server's address as the client knows it, with a slash at the end. `endpoint` is this
   * route's address, without a query string.
   */
  readonly root: string;
  readonly endpoint: string;
  /** The query string with its question mark, or empty. */
  readonly search: string;
  private readonly left = new AbortController();

  constructor(
    private readonly site: Site,
    readonly request: Request,
    readonly response: Response,
    readonly edition: Edition,
  ) {
    this.root = site.publicUrl?.href ?? `http://${request.headers.host}/`;
    this.endpoint = this.root + escaped(request.path.slice(1));
    this.search = escaped(/\?.*/s.exec(request.url)?.[0] ?? '');
    const leave = (): void => {
      this.left.abort(new Refusal(400, 'the client has left.'));
      this.edition.release();
    };
    if (response.closed) leave();
    else response.once('close', leave);
  }

  /** The parameters of the address, and of a `form` body if there is one. */
  parameters(form = ''): URLSearchParams {
    const text = `${this.search}&${form}`;
    // URLSearchParams would silently replace bytes that are not UTF-8.
    for (const [bytes] of text.matchAll(/(?:%[89a-f][\da-f])+/gi)) {
      if (!isUtf8(Buffer.from(bytes.replaceAll('%', ''), 'hex'))) {
        throw new Refusal(
          400,
          `the bytes ${quote(bytes)} of a parameter are not UTF-8. Encode the text as UTF-8 before percent-encoding it.`,
        );
      }
    }
    return new URLSearchParams(text);
  }

  /** The type that the client prefers among `types`. */
  accepted<Type extends string>(types: readonly Type[]): Type | undefined {
    this.response.vary('Accept');
    const best = this.request.accepts(types.map((type) => `${type};charset=utf-8`));
    return best ? (best.split(';')[0] as Type) : undefined;
  }

  /**
   * The ETag depends only on the archive and the job, so no query runs if the client already has the
   * answer.
   */
  async answer(job: QueryJob): Promise<void> {
    const { site, request, response, edition } = this;
    const digest = createHash('sha256').update(
      JSON.stringify([manifest.version, edition.fingerprint, job]),
    );
    const tag = `W/"${digest.digest('base64url').slice(0, 22)}"`;
    if (
      request.method !== 'POST' &&
      request.get('If-None-Match')?.includes(tag.slice('W/'.length))
    ) {
      response.status(304).set('ETag', tag).end();
      return;
    }
    const {
      type,
      body,
      isRepeatable,
      warnings = [],
    } = await site.threads.run(job, edition.file, this.left.signal);
    if (site.unsent > site.limits.memory && body.length > SMALL_BYTES) {
      throw new Refusal(503, 'the server is busy sending large answers. Try again soon.');
    }
    site.unsent += body.length;
    response.once('close', () => (site.unsent -= body.length));
    if (warnings.length > 0) response.set('Vrdf-Warning', warningHeaderOf(warnings));
    response.set(isRepeatable ? { ETag: tag } : { 'Cache-Control': 'no-store' });
    response
      .set({ 'Content-Type': `${type}; charset=utf-8`, 'Content-Length': body.length })
      .end(body);
  }
}

const SMALL_BYTES = 2 ** 20;

/** A parameter that may be given once. */
export function single(parameters: URLSearchParams, name: string): string | undefined {
  const values = parameters.getAll(name);
  if (values.length > 1) {
    throw new Refusal(400, `the parameter ${name} is given ${values.length} times. Give it once.`);
  }
  return values.at(0);
}
