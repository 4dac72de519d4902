/** Downloads that go on where they stopped. */

import { once } from 'node:events';
import {
  createWriteStream,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { finished } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';

/** Attempts in a row that may bring nothing new. */
const ATTEMPTS = 4;

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** One request. False if the server has no such file. */
async function attempt(url: string, part: string): Promise<boolean> {
  // What the server called the file when the part was begun: if that has changed, it sends the
  // whole.
  const tagFile = `${part}.tag`;
  const tag = existsSync(tagFile) ? readFileSync(tagFile, 'utf8') : '';
  const have = tag ? sizeOf(part) : 0;
  const resume: Record<string, string> =
    have > 0 ? { range: `bytes=${have}-`, 'if-range': tag } : {};
  const { status, headers, body } = await fetch(url, {
    headers: { 'accept-encoding': 'identity', ...resume },
  });
  const range = headers.get('content-range');
  if (status === 404) return false;
  if (status === 416 && range === `bytes */${have}`) return true;
  const resumed = status === 206 && range?.startsWith(`bytes ${have}-`);
  if (!body || !(resumed || status === 200)) {
    if (status === 206 || status === 416) rmSync(tagFile, { force: true });
    throw new Error(`the server answered ${status}`);
  }
  const file = createWriteStream(part, { flags: resumed ? 'a' : 'w' });
  await once(file, 'open');
  if (!resumed) writeFileSync(tagFile, headers.get('etag') ?? headers.get('last-modified') ?? '');
  try {
    for await (const chunk of body as unknown as AsyncIterable<Uint8Array>) {
      if (!file.write(chunk)) await once(file, 'drain');
    }
  } finally {
    // Whatever has arrived is kept for the next attempt.
    await finished(file.end());
  }
  const total = Number(
    resumed ? range?.split('/')[1] : (headers.get('content-length') ?? Number.NaN),
  );
  if (sizeOf(part) < total) throw new Error('the answer was cut short');
  return true;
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
      if (!(await attempt(url, part))) return false;
      renameSync(part, path);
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
