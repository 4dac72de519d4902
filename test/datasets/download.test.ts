import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { download } from '../../datasets/download.js';
import { folderWith } from '../support/files.js';

/**
 * A server of one text at the paths that `has`. It honours ranges, and hangs up after `cut` bytes.
 */
async function serve(state, onTestFinished) {
  const server = createServer((request, response) => {
    const { text, tag, cut = Infinity, has = () => true } = state;
    if (!has(request.url) || state.down) return response.writeHead(state.down ? 503 : 404).end();
    const start =
      request.headers['if-range'] === tag ? Number(/\d+/.exec(request.headers.range)[0]) : 0;
    state.starts = [...(state.starts ?? []), start];
    const range =
      start > 0 ? { 'content-range': `bytes ${start}-${text.length - 1}/${text.length}` } : {};
    response.writeHead(start > 0 ? 206 : 200, {
      etag: tag,
      'content-length': text.length - start,
      ...range,
    });
    if (text.length - start <= cut) return response.end(text.slice(start));
    state.down = state.downAfterCut;
    response.write(text.slice(start, start + cut), () => setTimeout(() => response.destroy(), 100));
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test('a download goes on where it was cut', async ({ onTestFinished }) => {
  const state = { text: '0123456789', tag: '"a"', cut: 4 };
  const folder = folderWith();
  await download(await serve(state, onTestFinished), join(folder, 'file'), 1);
  expect([state.starts, readdirSync(folder), readFileSync(join(folder, 'file'), 'utf8')]).toEqual([
    [0, 4, 8],
    ['file'],
    state.text,
  ]);
});

test('a part is never taken for the file, nor joined to a file that has changed', async ({
  onTestFinished,
}) => {
  const state = { text: 'old old old', tag: '"a"', cut: 4, downAfterCut: true };
  const [url, path] = [await serve(state, onTestFinished), join(folderWith(), 'file')];
  await expect(download(url, path, 1)).rejects.toThrow(/503.*again/);
  expect(existsSync(path)).toBe(false);
  Object.assign(state, { text: 'new new new', tag: '"b"', cut: Infinity, down: false });
  await download(url, path, 1);
  expect(readFileSync(path, 'utf8')).toBe('new new new');
});

test("the command fetches a set and its queries to BEAR's own paths", async ({
  onTestFinished,
}) => {
  const has = (path) => /day\/IC\/alldata\.IC\.nt\.tar\.gz$|\/po\.txt$/.test(path);
  const [from, folder] = [
    await serve({ text: 'data', tag: '"a"', has }, onTestFinished),
    folderWith(),
  ];
  const fetchBear = (set) =>
    promisify(execFile)(process.execPath, [
      '--import',
      'tsx',
      'datasets/fetch-bear.ts',
      set,
      folder,
      '--from',
      from,
    ]);
  expect(readFileSync((await fetchBear('b-day')).stdout.trim(), 'utf8')).toBe('data');
  expect(readdirSync(join(folder, 'BEAR_B/Queries/po'))).toEqual(['po.txt']);
  await expect(fetchBear('c')).rejects.toThrow(/has no BEAR_C/);
});

const TEXT = Buffer.from('0123456789');
const GZIPPED = gzipSync(TEXT);
/** The range from `start` of `bytes`, of at most four bytes. */
const part = (bytes, start, headers) => [
  206,
  {
    ...headers,
    'content-range': `bytes ${start}-${Math.min(bytes.length, start + 4) - 1}/${bytes.length}`,
  },
  bytes.subarray(start, start + 4),
];

test.each([
  ['gives short parts', 'file', (start) => part(TEXT, start, { etag: '"a"' }), TEXT],
  [
    'ignores If-Range',
    'file',
    (start, n) =>
      n === 0
        ? part(Buffer.from('old old old'), 0, { etag: '"a"' })
        : part(TEXT, start, { etag: '"b"' }),
    TEXT,
  ],
  [
    'hides the length of its first part',
    'file',
    (_, n) => (n === 0 ? [206, { 'content-range': 'bytes 0-3/*' }, '0123'] : [200, {}, TEXT]),
    TEXT,
  ],
  [
    'compresses on the way',
    'file',
    (start) => part(GZIPPED, start, { etag: '"a"', 'content-encoding': 'gzip' }),
    TEXT,
  ],
  [
    'calls a .gz file encoded',
    'file.gz',
    () => [200, { 'content-encoding': 'gzip' }, GZIPPED],
    GZIPPED,
  ],
  [
    'compresses a .gz file again',
    'file.gz',
    () => [200, { 'content-encoding': 'gzip' }, gzipSync(GZIPPED)],
    GZIPPED,
  ],
  [
    'redirects',
    'file',
    (_, n) => (n === 0 ? [302, { location: '/moved' }, ''] : [200, {}, TEXT]),
    TEXT,
  ],
])('a server that %s', async (_, name, answer, expected) => {
  let requests = 0;
  const server = createServer((request, response) => {
    const [status, headers, body] = answer(
      Number(/\d+/.exec(request.headers.range) ?? 0),
      requests++,
    );
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const folder = folderWith();
  await download(`http://127.0.0.1:${server.address().port}/`, join(folder, name), 1);
  expect([readdirSync(folder), readFileSync(join(folder, name))]).toEqual([[name], expected]);
});
