/** A store over a remote file. Before each step that reads a block of rows, it rehearses the rows one by one. */

import { Block } from '../../layers/block.js';
import type { Matches, Scan } from '../../layers/rdf/rdf-layer.js';
import { TurnLists, type VerLayer, type VersionFilter } from '../../layers/ver/ver-layer.js';
import { explainArchiveError, VrdfError } from '../common/errors.js';
import { allocate, Container } from '../format/container.js';
import { type Crc32, PageReader } from '../format/pages.js';
import { readSignposts, type Signposts } from '../format/signposts.js';
import { Store } from '../query/store.js';
import type { RemoteFile } from './remote-file.js';
import { guideTerms } from './remote-terms.js';
import { replaced } from './requests.js';

const ROW = new Block();
const TURNS = new TurnLists();
const FEW_ROWS = 128;
const ON_THE_WAY = ' But first open it again: the damage may have happened on the way.';

/** Rehearses `read` on each row of a block, as a block of its own. */
function rehearseRows(file: RemoteFile, block: Block, read: (row: Block) => unknown): void {
  if (block.length < 2) return;
  file.rehearse(block.length, (row) => {
    ROW.length = 0;
    ROW.add(block.ids[row], block.verdicts[row]);
    for (let place = 0; place < ROW.columns.length; place++) {
      ROW.columns[place][0] = block.columns[place][row];
    }
    read(ROW);
  });
}

function remoteFilter(file: RemoteFile, filter: VersionFilter): VersionFilter {
  return {
    verdict: (id) => filter.verdict(id),
    count: (start, end) => filter.count(start, end),
    collect: (start, end, block, limit) => filter.collect(start, end, block, limit),
    judge(block) {
      rehearseRows(file, block, ({ ids }) => filter.verdict(ids[0]));
      for (let row = 0; row < block.length; row++) {
        block.verdicts[row] = filter.verdict(block.ids[row]);
      }
    },
  };
}

function remoteVersions(file: RemoteFile, ver: VerLayer): VerLayer {
  const rehearse = (block: Block): void =>
    rehearseRows(file, block, (row) => ver.readTurns(row, TURNS));
  const { numbersOf, filterRanges } = ver;
  return {
    filter: (test) => remoteFilter(file, ver.filter(test)),
    ...(filterRanges && {
      filterRanges: (tests) => remoteFilter(file, filterRanges.call(ver, tests)),
    }),
    readTurns(block, out) {
      rehearse(block);
      ver.readTurns(block, out);
    },
    numbersOf: numbersOf && ((block) => (rehearse(block), numbersOf.call(ver, block))),
  };
}

/** `match` gives the matches anew. A scan that can skip is rehearsed at each of its next rows. */
function remoteMatches(file: RemoteFile, match: () => Matches): Matches {
  const matches = match();
  const complete = (block: Block, places?: number): void => {
    rehearseRows(file, block, (row) => matches.complete(row, places));
    matches.complete(block, places);
  };
  if (matches.contiguous) {
    return { contiguous: true, start: matches.start, end: matches.end, complete };
  }
  const { size, skip } = matches;
  let position = 0;
  return {
    contiguous: false,
    size,
    complete,
    ...(skip && { skip: (count) => ((position += count), skip.call(matches, count)) }),
    advance(block, limit) {
      file.rehearse(skip ? Math.min(limit, (size ?? 0) - position) : 0, (row) => {
        const own = match() as Scan;
        own.skip?.(position + row);
        own.advance(ROW, 1);
      });
      matches.advance(block, limit);
      position += block.length;
    },
  };
}

function explainRemote(file: RemoteFile, error: unknown): unknown {
  if (!(error instanceof VrdfError) || error.code !== 'DAMAGED') return error;
  if (file.hasChanged) return replaced(file.address.url);
  return error.message.endsWith(ON_THE_WAY)
    ? error
    : new VrdfError('DAMAGED', error.message + ON_THE_WAY, { cause: error });
}

/** Checks the table of a remote file, and reads its signposts if it has them. */
export function remoteContainer(
  file: RemoteFile,
  name: string,
  crc32: Crc32,
): [Container, Signposts | undefined] {
  try {
    const container = new Container(name, allocate(file.size), crc32, file, PageReader);
    const from = container.openOptional('signposts');
    return [container, from && readSignposts(from)];
  } catch (error) {
    throw explainRemote(file, explainArchiveError(name, error));
  }
}

export class RemoteStore extends Store {
  declare readonly ver: VerLayer;
  override readonly rehearse: NonNullable<Store['rehearse']> = (items, task) =>
    this.file.rehearse(items.length, (index) => task(items[index]));

  constructor(
    container: Container,
    readonly file: RemoteFile,
    signposts: Signposts | undefined,
  ) {
    super(container);
    this.ver = remoteVersions(file, this.ver);
    guideTerms(this.firstDictionary, file, signposts?.landmarks ?? []);
  }

  override match(subject: number, predicate: number, object: number, graph: number): Matches {
    const matches = remoteMatches(this.file, () => super.match(subject, predicate, object, graph));
    if (matches.contiguous) this.rehearseFew(matches);
    return matches;
  }

  /** A query reads the histories of its matches, and then their IDs. Few are cheaper to fetch side by side. */
  private rehearseFew(matches: Matches & { contiguous: true }): void {
    const rows = matches.end - matches.start;
    this.file.rehearse(rows <= FEW_ROWS ? 2 * rows : 0, (task) => {
      ROW.length = 0;
      ROW.add(matches.start + (task >> 1), 0);
      if (task % 2 === 0) this.ver.readTurns(ROW, TURNS);
      else matches.complete(ROW);
    });
  }

  override explain(error: unknown): unknown {
    // The constructor of a store explains its faults before this one has its file.
    return this.file ? explainRemote(this.file, super.explain(error)) : super.explain(error);
  }
}
