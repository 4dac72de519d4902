/** The temporary folder can be removed only when nothing writes there any more. */

import { pbkdf2 } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { Pool } from '../../src/builder/threads/pool.js';
import { spoolBytes } from '../../src/input/history/spool-streams.js';
import { folderWith } from '../support/files.js';
import { range } from '../support/structures.js';

test('a stream that fails at once makes no file afterwards', async () => {
  const folder = folderWith();
  // Keeps Node's own threads busy, so that a file opened there comes late.
  const busy = Promise.all(range(8).map(() => promisify(pbkdf2)('', '', 50_000, 32, 'sha256')));
  async function* failing() {
    yield 'a';
    throw new Error('no more');
  }
  const spooling = spoolBytes(failing(), { temporary: () => join(folder, 'spool') });
  await expect(spooling).rejects.toThrow('no more');
  const files = readdirSync(folder);
  await busy;
  await setTimeout(50);
  expect(readdirSync(folder)).toEqual(files);
});

test.each(['close', 'renew'])('closing waits for the threads that %s is ending', async (first) => {
  const pool = new Pool(2, undefined);
  pool.useThreads();
  await expect(pool.run('summarizeArchive', { path: 'nowhere' })).rejects.toThrow('nowhere');
  const threads = pool.threads.threads;
  const ending = pool[first]();
  await pool.close();
  expect(threads.map((thread) => thread.threadId)).toEqual([-1, -1]);
  await ending;
});
