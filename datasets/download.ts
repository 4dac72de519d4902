/** Downloads that go on where they stopped. */

import { once } from 'node:events';
import {
  appendFileSync,
  closeSync,
  createReadStream,
  createWriteStream,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import * as http from 'node:http';
import * as https from 'node:https';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import { readFully, withFile } from '../src/format/node-file.js';

/** Attempts in a row that may bring nothing new. */
const ATTEMPTS = 4;
const MAX_REDIRECTS = 10;
const IDLE_MILLISECONDS = 60_000;
const DECODERS = new Map<string, () => NodeJS.ReadWriteStream>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** What names one state of a file. A weak tag does not promise the same bytes. */
function validatorOf(headers: IncomingHttpHeaders): string {
  return (
    (headers.etag?.startsWith('W/') ? undefined : (headers.etag ?? headers['last-modified'])) ?? ''
  );
}

/** The bytes as they were sent: `fetch` would undo a Content-Encoding, and spoil every offset. */
async function request(
  url: string,
  headers: Record<string, string>,
  hops = 0,
): Promise<IncomingMessage> {
  const get = url.startsWith('https:') ? https.get : http.get;
  const sent = get(url, { headers, timeout: IDLE_MILLISECONDS });
  sent.on('timeout', () => sent.destroy(new Error('the server fell silent')));
  const [response] = (await once(
    sent.on('error', () => undefined),
    'response',
  )) as [IncomingMessage];
  const { location } = response.headers;
  if (!location || Math.floor((response.statusCode ?? 0) / 100) !== 3 || hops === MAX_REDIRECTS) {
    return response;
  }
  response.destroy();
  return request(new URL(location, url).href, headers, hops + 1);
}

async function save(
  response: IncomingMessage,
  part: string,
  flags: 'a' | 'w',
  onOpen: () => void,
): Promise<void> {
  const fd = openSync(part, flags);
  try {
    onOpen();
    // Whatever has arrived is kept for the next attempt.
    for await (const chunk of response) appendFileSync(fd, chunk);
  } finally {
    closeSync(fd);
  }
}

/** One request. Gives the Content-Encoding of the whole file; undefined if the server has no such file. */
async function attempt(url: string, part: string): Promise<string | undefined> {
  // What the server called the file when the part was begun, and how it encoded it.
  const tagFile = `${part}.tag`;
  const [tag, encoded = 'identity'] = existsSync(tagFile)
    ? readFileSync(tagFile, 'utf8').split('\n')
    : [''];
  const have = tag ? sizeOf(part) : 0;
  const resume: Record<string, string> =
    have > 0 ? { range: `bytes=${have}-`, 'if-range': tag } : {};
  const response = await request(url, { 'accept-encoding': 'identity', ...resume });
  try {
    const { statusCode: status, headers } = response;
    const encoding = headers['content-encoding']?.toLowerCase() ?? 'identity';
    const [, start, total] =
      /^bytes (?:(\d+)-\d+|\*)\/(\d+)$/.exec(headers['content-range'] ?? '') ?? [];
    if (status === 404) return undefined;
    // Not every server heeds If-Range.
    const isSameFile = have === 0 || (validatorOf(headers) === tag && encoding === encoded);
    if (status === 416 && have > 0 && Number(total) === have && validatorOf(headers) === tag) {
      return encoded;
    }
    const resumed = status === 206 && Number(start) === have && isSameFile;
    if (!resumed && status !== 200) {
      if (status === 206 || status === 416) rmSync(tagFile, { force: true });
      throw new Error(`the server answered ${status}`);
    }
    await save(response, part, resumed && have > 0 ? 'a' : 'w', () =>
      writeFileSync(tagFile, `${validatorOf(headers)}\n${encoding}`),
    );
    if (resumed && sizeOf(part) !== Number(total)) throw new Error('the answer was only a part');
    return encoding;
  } finally {
    response.destroy();
  }
}

/** A server may call a .gz file gzip-encoded, and mean the file itself; or compress it once more. */
async function decode(part: string, path: string, encoding: string): Promise<void> {
  const decoder = DECODERS.get(encoding);
  if (encoding !== 'identity' && !decoder) throw new Error(`the encoding ${encoding} is unknown`);
  if (!decoder) return renameSync(part, path);
  const plain = `${part}.plain`;
  await pipeline(createReadStream(part), decoder(), createWriteStream(plain));
  const start = Buffer.alloc(2);
  withFile(plain, 'r', (fd) => readFully(fd, start, 0));
  const isTheFile =
    encoding.endsWith('gzip') && /\.t?gz$/.test(path) && start.toString('hex') !== '1f8b';
  renameSync(isTheFile ? part : plain, path);
  rmSync(isTheFile ? plain : part);
}

/** The file gets its name only when it is whole. False if the server has no such file. */
export async function download(
  url: string,
  path: string,
  pauseMilliseconds = 1000,
): Promise<boolean> {
  if (existsSync(path)) return true;
  mkdirSync(dirname(path), { recursive: true });
  const part = `${path}.part`;
  for (let idle = 0, furthest = sizeOf(part); ; ) {
    try {
      const encoding = await attempt(url, part);
      if (encoding === undefined) return false;
      await decode(part, path, encoding);
      rmSync(`${part}.tag`, { force: true });
      return true;
    } catch (error) {
      idle = sizeOf(part) > furthest ? 0 : idle + 1;
      furthest = Math.max(furthest, sizeOf(part));
      if (idle === ATTEMPTS) {
        throw new Error(`${url}: ${(error as Error).message}. Run it again to go on.`, {
          cause: error,
        });
      }
      await setTimeout(pauseMilliseconds * idle);
    }
  }
}
