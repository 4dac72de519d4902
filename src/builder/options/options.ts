import { availableParallelism, freemem } from 'node:os';
import { quote, VrdfError } from '../../errors.js';
import { encodingNamed } from '../../input/document/bytes/encoding.js';
import type { InputOptions } from '../../input/history/read-history.js';
import { type ReadOptions, SYNTAXES } from '../../input/plan.js';
import { isAbsoluteIri } from '../../terms/canonical.js';
import { formatBytes, parseBytes } from '../../units.js';
import type { Settings } from './choices.js';

export interface BuildProgress {
  readonly stage: 'scan' | 'merge' | 'encode' | 'write';
  /** Bytes of input, as stored. */
  readonly bytesRead: number;
  readonly bytesTotal: number;
}

/** How a build runs. None of this changes the archive's bytes. */
export interface RunOptions {
  /** Worker threads; by default one for each processor, up to 16. */
  readonly workers?: number | undefined;
  /** A budget for the whole process: bytes, or text like "512M". */
  readonly memory?: number | string | undefined;
  /** A folder for temporary files; by default the output's. */
  readonly temp?: string | undefined;
  readonly onProgress?: ((progress: BuildProgress) => void) | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface BuildOptions extends Settings, InputOptions, RunOptions {
  readonly output: string;
  /** Replace an existing output. */
  readonly force?: boolean | undefined;
}

/** Structures are those of the archive, unless they are given. */
export interface AppendOptions extends Settings, InputOptions, RunOptions {
  /** The path of the archive, which is replaced. */
  readonly archive: string;
}

/** Structures are those of the first archive, unless they are given. */
export interface MergeOptions extends Settings, RunOptions, Pick<BuildOptions, 'output' | 'force'> {
  /** Paths of archives, the earliest first. */
  readonly inputs: readonly string[];
}

export interface BuildSummary {
  readonly versions: number;
  /** Distinct triples, over all versions. */
  readonly triples: number;
  readonly inputBytes: number;
  /** The size of the archive. */
  readonly bytes: number;
  readonly seconds: number;
  readonly warnings: readonly string[];
}

export function badOption(name: string, value: unknown, expected: string): VrdfError {
  return new VrdfError(
    'BAD_OPTION',
    `${name} cannot be ${quote(String(value))}. Give ${expected}.`,
  );
}

/** The options that the workers need, checked. */
export function resolveReading(options: InputOptions): ReadOptions {
  const { inputs, lenient, encoding, syntax, graphs, base, relabel, contexts } = options;
  if (!Array.isArray(inputs) || inputs.length === 0) {
    throw badOption('inputs', inputs, 'an array of one or more inputs');
  }
  if (encoding !== undefined && !encodingNamed(encoding)) {
    throw badOption('encoding', encoding, 'a name like windows-1252, latin1 or shift_jis');
  }
  if (syntax !== undefined && !SYNTAXES.includes(syntax)) {
    throw badOption('syntax', syntax, SYNTAXES.join(' or '));
  }
  if (graphs !== undefined && graphs !== 'merge') throw badOption('graphs', graphs, 'merge');
  if (base !== undefined && !(isAbsoluteIri(base) && /^[^\s<>"]+$/.test(base))) {
    throw badOption('base', base, 'an absolute IRI');
  }
  return { lenient, encoding, syntax, graphs, base, relabel, contexts };
}

const MAX_WORKERS = 256;
/** The stages between scanning and encoding use one thread, so more gain little. */
const DEFAULT_MAX_WORKERS = 16;
const MIB = 2 ** 20;
/** What Node and the main thread take, and what each worker takes besides its tables. */
const PROCESS_BYTES = 80 * MIB;
const WORKER_BYTES = 48 * MIB;
/** The caches of an open archive. */
const READER_BYTES = 96 * MIB;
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
 * For each of the scanning workers, which hold archives of these sizes whole while they read them.
 */
export function tableBytesFor(
  { dataBytes, memory }: Resources,
  archiveBytes: readonly number[],
): number {
  const held = archiveBytes.reduce((sum, bytes) => sum + (bytes > 0 ? bytes + READER_BYTES : 0), 0);
  const largest = Math.max(...archiveBytes);
  if (largest > memory) {
    throw new VrdfError(
      'LIMIT',
      `an archive of ${formatBytes(largest)} is read whole, and the memory budget is ${formatBytes(memory)}. Raise --memory.`,
    );
  }
  return Math.min(
    MAX_TABLE_BYTES,
    Math.max(MIN_TABLE_BYTES, (dataBytes - held) / archiveBytes.length),
  );
}
