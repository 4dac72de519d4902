/** `--part K/N`: one of N stretches of a history, and the check that `merge` is given all of them. */

import { createHash } from 'node:crypto';
import { fstatSync } from 'node:fs';
import { basename } from 'node:path';
import { badInput, badOption } from '../common/errors.js';
import { counted } from '../common/units.js';
import { VrdfError } from '../common/vrdf-error.js';
import { type Lineage, withHead } from '../format/lineage.js';
import { readFully, withFile } from '../format/node-file.js';
import { type History, isDump, type Piece } from '../input/plan.js';
import type { ArchiveSummary } from './summarize-archive.js';

/** This many bytes from each end of a plain file go into the digest of the inputs. */
const SAMPLED_BYTES = 1024;

export function parsePart(part: unknown): [index: number, count: number] {
  const [index, count] =
    (typeof part === 'string' ? /^(\d+)\/(\d+)$/.exec(part) : null)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return [index, count];
  throw badOption('part', part, 'K/N with K from 1 to N, like 2/8');
}

/** The digest leaves out folder names, because other machines may have the files at other paths. */
function digestOf({ versions, pieces, record }: History, options: object): string {
  const hash = createHash('sha256').update(JSON.stringify([record, options]));
  // Clones of one repository may have different remotes.
  for (const version of versions) hash.update(JSON.stringify({ ...version, commitsAt: undefined }));
  const sample = new Uint8Array(SAMPLED_BYTES);
  const sampled = new Set<string>();
  for (const { document, versions: held } of pieces) {
    const { origin, size } = document;
    hash.update(
      JSON.stringify([
        basename(document.name),
        size,
        held,
        'blob' in origin ? origin.blob : 'member' in origin && origin.member,
      ]),
    );
    if (origin.kind === 'git' || origin.stamp === undefined || sampled.has(origin.path)) continue;
    sampled.add(origin.path);
    withFile(origin.path, 'r', (fd) => {
      for (const at of [0, Math.max(0, fstatSync(fd).size - SAMPLED_BYTES)]) {
        hash.update(sample.subarray(0, readFully(fd, sample, at)));
      }
    });
  }
  return hash.digest('hex').slice(0, 16);
}

/** `options` are those that all parts must share. */
export function partOf<Whole extends History & { lineage: Lineage }>(
  history: Whole,
  part: string,
  options: object,
): Whole {
  const [index, count] = parsePart(part);
  const { versions, pieces } = history;
  if (!pieces.every(isDump)) {
    throw new VrdfError(
      'BAD_OPTION',
      "--part works only on dumps and git commits, where each version is complete. Leave it out for changesets, patches and BEAR's TB file.",
    );
  }
  if (history.lineage.branches.length > 1) {
    throw new VrdfError(
      'BAD_OPTION',
      '--part splits one line of versions. Build and merge the main branch, and add the others with vrdf append.',
    );
  }
  if (count > versions.length) {
    throw new VrdfError(
      'BAD_OPTION',
      `the history has ${counted(versions.length, 'version')}, which is too few for ${count} parts. Use fewer parts.`,
    );
  }
  const [first, end] = [index - 1, index].map((parts) =>
    Math.floor((versions.length * parts) / count),
  );
  const originals = new Map<Piece, Piece>();
  const clip = (piece: Piece): Piece[] => {
    const held = piece.versions.flatMap((version, i) => {
      const range = [Math.max(version, first), Math.min(piece.versions[i + 1], end - 1)];
      return i % 2 === 0 && range[0] <= range[1] ? range.map((bound) => bound - first) : [];
    });
    const clipped = { ...piece, versions: held };
    originals.set(clipped, piece);
    return held.length > 0 ? [clipped] : [];
  };
  return {
    ...history,
    versions: versions.slice(first, end),
    lineage: withHead(history.lineage, end - first - 1),
    pieces: pieces.flatMap(clip),
    layout: `${history.layout}; part ${index} of ${count} has versions ${first} to ${end - 1}`,
    record: { ...history.record, part: `${index}/${count} ${digestOf(history, options)}` },
    standIns: (unreadable) =>
      history.standIns?.(unreadable.map((piece) => originals.get(piece) as Piece)).flatMap(clip) ??
      [],
  };
}

/** Whether the archives are parts. If so, they must be all the parts of one history, in order. */
export function areParts(archives: readonly ArchiveSummary[]): boolean {
  const model = archives.find(({ record }) => record.part !== undefined);
  if (!model) return false;
  const read = ({ record }: ArchiveSummary): [number, number, string] => {
    const [index, count, digest] = record.part?.split(/[/ ]/) ?? [];
    return [Number(index), Number(count), digest];
  };
  const [, count, digest] = read(model);
  const paths = new Map<number, string>();
  for (const archive of archives) {
    const [index, ownCount, ownDigest] = read(archive);
    const refuse = (cause: string): VrdfError => badInput(archive.path, cause);
    if (archive.record.part === undefined) {
      throw refuse(
        `it was not built with --part, and ${model.path} was. Merge the parts by themselves first.`,
      );
    }
    if (ownCount !== count) {
      throw refuse(
        `it is one of ${ownCount} parts, and ${model.path} is one of ${count}. Build every part with the same N in --part K/N.`,
      );
    }
    if (ownDigest !== digest) {
      throw refuse(
        `it was built from other inputs or with other options than ${model.path}. Build it again with the same ones.`,
      );
    }
    if (paths.has(index)) {
      throw refuse(`it is part ${index}, and so is ${paths.get(index)}. Give each part once.`);
    }
    paths.set(index, archive.path);
  }
  let missing = 1;
  while (paths.has(missing)) missing++;
  if (missing <= count) {
    throw badInput(
      model.path,
      `it is one of ${count} parts, and part ${missing} is missing. Give all of them to vrdf merge; build that one with --part ${missing}/${count}.`,
    );
  }
  const misplaced = [...paths].find(([index], place) => index !== place + 1);
  if (misplaced) {
    throw badInput(
      misplaced[1],
      `it is part ${misplaced[0]}, and is given out of order. Give the parts from 1 to ${count}, as ls -v lists them.`,
    );
  }
  return true;
}
