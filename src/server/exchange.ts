/** One request and its response: what the routes share. */

import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import manifest from '../../package.json' with { type: 'json' };
import { quote } from '../common/errors.js';
import { escaped, pathOf, selectorIn } from './address.js';
import type { Edition, Editions } from './editions.js';
import type { Answer, PartJob, QueryJob } from './jobs/job.js';
import type { QueryThreads } from './jobs/threads.js';
import { preferred, vary } from './negotiation.js';
import type { Limits } from './options.js';
import { Refusal } from './refusal.js';
import { isFresh, sendBody, sendChunks } from './send.js';

export interface Site {
  readonly editions: Editions;
  readonly threads: QueryThreads;
  readonly limits: Limits;
  readonly publicUrl: URL | undefined;
  /** The bytes of the answers that clients have not yet taken. */
  unsent: number;
  /** How many downloads are under way. */
  downloads: number;
  readonly warn: (message: string) => void;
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

function tagOf(content: string | Uint8Array): string {
  return `W/"${createHash('sha256').update(content).digest('base64url').slice(0, 22)}"`;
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
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
    readonly edition: Edition,
  ) {
    this.root = site.publicUrl?.href ?? `http://${request.headers.host}/`;
    this.endpoint = this.root + escaped(pathOf(request.url).slice(1));
    this.search = escaped(/\?.*/s.exec(request.url ?? '')?.[0] ?? '');
    const leave = (): void => {
      if (!response.writableEnded) this.left.abort(new Refusal(400, 'the client has left.'));
      this.edition.release();
    };
    if (response.closed) leave();
    else response.once('close', leave);
  }

  /** The version that the path names, if it does. */
  get selector(): string | undefined {
    return selectorIn(pathOf(this.request.url));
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
    vary(this.response, 'Accept');
    return preferred(this.request.headers.accept || '*/*', types);
  }

  warn(warnings: readonly string[]): void {
    if (warnings.length > 0) this.response.setHeader('Vrdf-Warning', warningHeaderOf(warnings));
  }

  redirect(status: number, location: string): void {
    this.response.writeHead(status, { Location: location, 'Content-Length': 0 }).end();
  }

  /** Sends a body that is at hand, with an ETag made from it. */
  async sendTagged(type: string, body: Uint8Array): Promise<void> {
    const tag = tagOf(body);
    if (this.confirmsCopy(tag)) return;
    await sendBody(this.response.setHeader('ETag', tag).setHeader('Content-Type', type), body);
  }

  async answer(job: QueryJob): Promise<void> {
    const { site, response } = this;
    const tag = this.tagFor(job);
    if (this.confirmsCopy(tag)) return;
    const answer = await this.run(job);
    const { body } = answer;
    if (site.unsent > site.limits.memory && body.length > SMALL_BYTES) {
      throw new Refusal(503, 'the server is busy sending large answers. Try again soon.');
    }
    site.unsent += body.length;
    response.once('close', () => (site.unsent -= body.length));
    this.describe(answer, tag);
    await sendBody(response, body);
  }

  /** Sends an answer of any size, a part at a time. The first part can still set the status. */
  async download(job: PartJob, fileName: string): Promise<void> {
    const { site, response } = this;
    const tag = this.tagFor(job);
    if (this.confirmsCopy(tag)) return;
    if (site.downloads >= site.limits.queue) {
      throw new Refusal(
        503,
        `the server is busy with ${site.downloads} downloads, which is its limit. Try again soon.`,
      );
    }
    site.downloads++;
    try {
      const first = await this.run(job);
      this.describe(first, tag);
      response.setHeader('Content-Disposition', `inline; filename="${fileName}"`);
      if (first.next === undefined) await sendBody(response, first.body);
      else await sendChunks(response, this.partsFrom(first, job));
    } finally {
      site.downloads--;
    }
  }

  private async *partsFrom(first: Answer, job: PartJob): AsyncIterable<Uint8Array> {
    yield first.body;
    try {
      for (let offset = first.next; offset !== undefined; ) {
        const { body, next } = await this.run({ ...job, offset });
        yield body;
        offset = next;
      }
    } catch (error) {
      // In HTTP/1.0, which nginx speaks by default, an orderly close would pass for the end of the body.
      if (!this.left.signal.aborted) this.request.socket.resetAndDestroy();
      throw error;
    }
  }

  private run(job: QueryJob): Promise<Answer> {
    return this.site.threads.run(job, this.edition.file, this.left.signal);
  }

  /** It depends only on the archive and the job, so no query runs if the client already has the answer. */
  private tagFor(job: QueryJob): string {
    return tagOf(JSON.stringify([manifest.version, this.edition.fingerprint, job]));
  }

  /** Answers 304 if the client has the answer with this ETag. */
  private confirmsCopy(tag: string): boolean {
    if (!isFresh(this.request, tag)) return false;
    vary(this.response, 'Accept-Encoding');
    this.response.writeHead(304, { ETag: tag }).end();
    return true;
  }

  private describe({ type, isRepeatable, warnings = [] }: Answer, tag: string): void {
    this.warn(warnings);
    if (isRepeatable) this.response.setHeader('ETag', tag);
    else this.response.setHeader('Cache-Control', 'no-store');
    this.response.setHeader('Content-Type', `${type}; charset=utf-8`);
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
