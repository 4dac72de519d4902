/** The options and the result of `serveArchive`. */

import { availableParallelism } from 'node:os';
import { badOption } from '../common/errors.js';
import { KeyChecker } from '../common/near-misses.js';
import { formatCount, parseBytes } from '../common/units.js';
import { VrdfError } from '../common/vrdf-error.js';

export interface ServeOptions {
  /** The path of an archive. When the file is replaced, the new one is served. */
  readonly archive: string;
  /** 3030 by default; 0 picks a free one. */
  readonly port?: number | undefined;
  /** The address to listen on; 127.0.0.1 by default. */
  readonly host?: string | undefined;
  /** The address that clients use, if a proxy stands in between. */
  readonly publicUrl?: string | undefined;
  /** Whether pages of other sites may read the answers; true by default. */
  readonly cors?: boolean | undefined;
  /** Threads for queries; by default one for each processor, from 2 to 8. */
  readonly workers?: number | undefined;
  /** Milliseconds for one query; 30,000 by default. */
  readonly timeout?: number | undefined;
  /** The size of one answer: bytes, or text like "64M", the default. */
  readonly maxResult?: number | string | undefined;
  /** The memory for all the queries of one thread together; "512M" by default. */
  readonly memory?: number | string | undefined;
  /** How many queries may be running or waiting, and how many downloads; 256 by default. */
  readonly queue?: number | undefined;
  /** Milliseconds for which `close` lets running queries go on; 0 by default. */
  readonly shutdownTimeout?: number | undefined;
  /** Called with one line of the access log for each request. By default there is no log. */
  readonly onAccess?: ((line: string) => void) | undefined;
  /** Called for faults that no client has caused. By default they go to standard error. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

export interface Serving {
  /** Where it listens, with a slash at the end. */
  readonly url: string;
  /** Ends all queries and connections. A query that has not ended by `shutdownTimeout` gets the status 503. */
  close(): Promise<void>;
}

export type Limits = Readonly<
  Record<'workers' | 'timeout' | 'maxResult' | 'memory' | 'queue' | 'shutdownTimeout', number>
>;

const KEYS = new KeyChecker([
  'archive',
  'port',
  'host',
  'publicUrl',
  'cors',
  'workers',
  'timeout',
  'maxResult',
  'memory',
  'queue',
  'shutdownTimeout',
  'onAccess',
  'onWarning',
]);
/** The longest that a timer can wait. */
const MAX_MILLISECONDS = 2 ** 31 - 1;

function whole(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw badOption(name, value, `a whole number from ${least} to ${formatCount(most)}`);
}

function size(name: string, value: number | string, least: string, most: string): number {
  const [bytes = Number.NaN, low = 0, high = 0] = [value, least, most].map((text) =>
    parseBytes(String(text)),
  );
  if (bytes >= low && bytes <= high) return bytes;
  throw badOption(name, value, `a size from ${least} to ${most}`);
}

export function limitsOf(options: ServeOptions): Limits {
  const miss = KEYS.nearMissIn(options);
  if (miss) throw new VrdfError('BAD_OPTION', `among the options, ${miss}`);
  const {
    workers = Math.min(8, Math.max(2, availableParallelism())),
    timeout = 30_000,
    port = 0,
  } = options;
  whole('port', port, 0, 65_535);
  if (!(timeout > 0)) throw badOption('timeout', timeout, 'a number of milliseconds above 0');
  return {
    workers: whole('workers', workers, 1, 256),
    timeout: Math.min(timeout, MAX_MILLISECONDS),
    maxResult: size('max-result', options.maxResult ?? '64M', '1K', '1G'),
    memory: size('memory', options.memory ?? '512M', '1M', '1T'),
    shutdownTimeout: whole('shutdownTimeout', options.shutdownTimeout ?? 0, 0, MAX_MILLISECONDS),
    queue: whole('queue', options.queue ?? 256, 1, 1_000_000),
  };
}

/** With a slash at the end. */
export function publicUrlOf({ publicUrl }: ServeOptions): URL | undefined {
  if (publicUrl === undefined) return undefined;
  if (/^https?:\/\/[^?#@]+$/i.test(publicUrl) && URL.canParse(publicUrl)) {
    return new URL(publicUrl.replace(/\/?$/, '/'));
  }
  throw badOption('public-url', publicUrl, 'an address like https://example.org/data/');
}
