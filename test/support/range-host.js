/** A host for one file, on a thread of its own: a query blocks the thread that asks it. */

import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import process from 'node:process';
import { URL } from 'node:url';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';

/** `set` changes the host's habits, and resolves to what it has sent so far. */
export async function rangeHost(path) {
  const worker = new Worker(new URL(import.meta.url), { execArgv: [] });
  const reply = () => new Promise((resolve) => worker.once('message', resolve));
  const port = await reply();
  const set = (habits = {}) => (worker.postMessage(habits), reply());
  await set({ path });
  return { url: `http://127.0.0.1:${port}/a.vrdf`, set, close: () => worker.terminate() };
}

function serve() {
  /** `faults` has what the next requests meet: a status, or 'cut'. */
  const habits = { hasRanges: true, faults: [], stamp: 'a', cap: Number.POSITIVE_INFINITY };
  const sent = { requests: 0, bytes: 0 };
  let file;
  parentPort.on('message', (changes) => {
    Object.assign(habits, changes);
    if (changes.path) file = readFileSync(changes.path);
    if (changes.garbles) for (let at = 0; at < file.length; at += 4096) file[at] ^= 1;
    parentPort.postMessage(sent);
  });
  const server = createServer((request, response) => {
    sent.requests++;
    const fault = habits.faults.shift();
    if (typeof fault === 'number') return response.writeHead(fault).end();
    const [, first, last] = (habits.hasRanges && /(\d+)-(\d+)/.exec(request.headers.range)) || [];
    const body = first ? file.subarray(+first, Math.min(+last + 1, +first + habits.cap)) : file;
    response.writeHead(first ? 206 : 200, {
      'Content-Length': body.length,
      ETag: `"${habits.stamp}"`,
      ...(first && {
        'Content-Range': `bytes ${first}-${+first + body.length - 1}/${file.length}`,
      }),
    });
    if (fault === 'cut') return response.write(body.subarray(0, 9), () => response.destroy());
    sent.bytes += body.length;
    response.end(body);
  }).listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));
}

if (!isMainThread && process.argv[1]?.endsWith('range-host.js')) serve();
