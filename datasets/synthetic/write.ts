/** Streams a synthetic history to a folder, in one pass and in bounded memory. */
import { appendFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SyntheticHistory } from './history.js';

export interface Written {
  readonly triples: number;
  /** By version. */
  readonly added: number[];
  readonly removed: number[];
}

const BUFFERED_BYTES = 1 << 27;

class FileBuffer {
  private readonly bytes: Buffer;
  private filled = 0;

  constructor(
    private readonly path: string,
    size: number,
  ) {
    this.bytes = Buffer.allocUnsafe(size);
  }

  /** The text is ASCII. */
  write(text: string): void {
    if (this.filled + text.length > this.bytes.length) this.flush(text);
    else this.filled += this.bytes.write(text, this.filled, 'latin1');
  }

  flush(more = ''): void {
    appendFileSync(this.path, this.bytes.subarray(0, this.filled));
    if (more) appendFileSync(this.path, more);
    this.filled = 0;
  }
}

export function writeSynthetic(
  history: SyntheticHistory,
  folder: string,
  layout: 'changesets' | 'dumps',
): Written {
  const { versions, name } = history.shape;
  mkdirSync(folder, { recursive: true });
  if (readdirSync(folder).length > 0) {
    throw new Error(`${folder} is not empty. Choose a new folder.`);
  }
  const notice = `Synthetic data in the shape of ${name}, seed ${history.seed}. It is not BEAR's data.\n`;
  writeFileSync(join(folder, 'SYNTHETIC.txt'), notice);

  // For changesets, file 2v has the additions of version v, and file 2v - 1 its deletions.
  const nameOf = (file: number): string => {
    const version = Math.ceil(file / 2);
    return layout === 'dumps' || file === 0
      ? `${file + 1}.nt`
      : `data-${file % 2 ? 'deleted' : 'added'}_${version}-${version + 1}.nt`;
  };
  const count = layout === 'dumps' ? versions : 2 * versions - 1;
  const files = Array.from(
    { length: count },
    (_, file) =>
      new FileBuffer(
        join(folder, nameOf(file)),
        Math.min(1 << 19, Math.floor(BUFFERED_BYTES / count)),
      ),
  );
  for (const file of files) file.write(`# ${notice}`);

  const written = {
    triples: 0,
    added: new Array(versions).fill(0),
    removed: new Array(versions).fill(0),
  };
  for (let index = 0; index < history.subjects; index++) {
    const subject = history.subject(index);
    for (const { predicate, object, turns } of history.triplesOf(index)) {
      const line = `${subject} ${predicate} ${object} .\n`;
      written.triples++;
      turns.forEach((turn, i) => {
        (i % 2 ? written.removed : written.added)[turn]++;
        if (layout === 'changesets') files[2 * turn - (i % 2)].write(line);
        else if (i % 2 === 0) {
          for (let version = turn; version < (turns[i + 1] ?? versions); version++) {
            files[version].write(line);
          }
        }
      });
    }
  }
  for (const file of files) file.flush();
  return written;
}
