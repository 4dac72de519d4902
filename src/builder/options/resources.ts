/** Shares the memory budget out among the threads and their tables. */
import { availableParallelism, freemem } from 'node:os';
import { badOption } from '../../common/errors.js';
import { parseBytes } from '../../common/units.js';
import type { RunOptions } from './options.js';

const MAX_WORKERS = 256;
/** The stages between scanning and encoding use one thread, so more gain little. */
const DEFAULT_MAX_WORKERS = 16;
const MIB = 2 ** 20;
/** What Node and the main thread take, and what each worker takes besides its tables. */
const PROCESS_BYTES = 80 * MIB;
const WORKER_BYTES = 48 * MIB;
const MIN_TABLE_BYTES = 4 * MIB;
const MAX_TABLE_BYTES = 1024 * MIB;

export interface Resources {
  readonly memory: number;
  readonly workers: number;
  /** The budget less what the threads themselves take. */
  readonly dataBytes: number;
}

function availableMemory(): number {
  // constrainedMemory is a container's limit; without one it is 0, undefined or absurdly large.
  return Math.min(freemem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

export function resolveResources({ workers, memory }: RunOptions): Resources {
  if (
    workers !== undefined &&
    !(Number.isInteger(workers) && workers > 0 && workers <= MAX_WORKERS)
  ) {
    throw badOption('workers', workers, `a whole number from 1 to ${MAX_WORKERS}`);
  }
  const given = typeof memory === 'string' ? parseBytes(memory) : memory;
  if (memory !== undefined && !(given !== undefined && given >= MIB)) {
    throw badOption('memory', memory, 'a size of 1M or more, like 512M or 8G');
  }
  const budget = given ?? Math.floor(0.75 * availableMemory());
  const affordable = Math.floor((budget - PROCESS_BYTES) / (2 * WORKER_BYTES));
  const threads = Math.max(
    1,
    Math.min(workers ?? Math.min(DEFAULT_MAX_WORKERS, availableParallelism()), affordable),
  );
  const dataBytes = Math.max(0, budget - PROCESS_BYTES - threads * WORKER_BYTES);
  return { memory: budget, workers: threads, dataBytes };
}

/**
 * For each of so many scanning workers. A build without threads is tiny, and gets small tables: reserving
 * large ones makes V8 collect the garbage of the whole program.
 */
export function tableBytesFor(
  { dataBytes }: Resources,
  workers: number,
  hasThreads: boolean,
): number {
  const most = hasThreads ? MAX_TABLE_BYTES : MIN_TABLE_BYTES;
  return Math.min(most, Math.max(MIN_TABLE_BYTES, dataBytes / workers));
}
