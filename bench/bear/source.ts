/**
 * Reads the input with other people's parsers, for the right answers. vrdf is asked only which file
 * belongs to which version.
 */

import { execFileSync, spawn } from 'node:child_process';
import { createReadStream, existsSync, mkdtempSync } from 'node:fs';
import { extname, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import type * as RDF from '@rdfjs/types';
import { Parser } from 'n3';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { type Preview, previewVersions } from 'vrdf';
import { messageOf } from '../../src/common/errors.js';
import { DEFAULT_BASE } from '../../src/terms/canonical.js';
import { refuse } from '../arguments.js';

export type Version = Preview['versions'][number]['files'];

const UNPACKERS: Record<string, string> = {
  '.gz': 'gzip',
  '.bz2': 'bzip2',
  '.xz': 'xz',
  '.zst': 'zstd',
};
const BATCH_LINES = 2000;

type Visit = (quad: RDF.Quad) => void;
type Reader = (text: Readable, visit: Visit, lenient: boolean) => Promise<void>;

/** With `lenient`, a line that does not parse is tried again with its IRIs percent-encoded, and is then skipped. */
async function readLines(text: Readable, visit: Visit, lenient: boolean): Promise<void> {
  const parse = (lines: string[], isRepaired = false): RDF.Quad[] => {
    try {
      return new Parser({ format: 'N-Triples', blankNodePrefix: '' }).parse(lines.join('\n'));
    } catch (error) {
      if (!lenient) throw error;
      if (lines.length > 1) return lines.flatMap((line) => parse([line]));
      const repaired = lines[0].replace(/"(?:[^"\\]|\\.)*"|<([^>]*)>/g, (all, iri?: string) =>
        iri ? `<${iri.replace(/[ "{}|^`<]/g, encodeURIComponent)}>` : all,
      );
      return isRepaired ? [] : parse([repaired], true);
    }
  };
  const batch: string[] = [];
  for await (const line of createInterface({ input: text })) {
    if (batch.push(line) === BATCH_LINES) parse(batch.splice(0)).forEach(visit);
  }
  parse(batch).forEach(visit);
}

async function readTurtle(text: Readable, visit: Visit): Promise<void> {
  new Parser({ baseIRI: DEFAULT_BASE }).parse(await textOf(text)).forEach(visit);
}

async function readXml(text: Readable, visit: Visit): Promise<void> {
  for await (const quad of text
    .setEncoding('utf8')
    .pipe(new RdfXmlParser({ baseIRI: DEFAULT_BASE }))) {
    visit(quad);
  }
}

const READERS: Record<string, Reader | undefined> = {
  '.nt': readLines,
  '.ttl': readTurtle,
  '.rdf': readXml,
  '.owl': readXml,
};

const readerOf = (name: string): Reader | undefined =>
  READERS[extname(UNPACKERS[extname(name)] ? name.slice(0, name.lastIndexOf('.')) : name)];

export async function readQuads(name: string, visit: Visit, lenient: boolean): Promise<void> {
  const unpacker = UNPACKERS[extname(name)];
  try {
    await readerOf(name)?.(
      unpacker
        ? spawn(unpacker, ['-dc', '--', name], { stdio: ['ignore', 'pipe', 'inherit'] }).stdout
        : createReadStream(name),
      visit,
      lenient,
    );
  } catch (error) {
    refuse(
      `The parser for the right answers refuses ${name}: ${messageOf(error)} To skip broken lines, add --lenient.`,
    );
  }
}

/** The files of each version; undefined if some are of a kind that is not read here. Tar files are unpacked into `scratch`. */
export async function versionsIn(
  inputs: readonly string[],
  scratch: string,
  lenient: boolean,
): Promise<Version[] | undefined> {
  const unpacked = inputs.map((input) => {
    if (!/\.(tar(\.\w+)?|tgz)$/.test(input)) return input;
    const folder = mkdtempSync(join(scratch, 'tar-'));
    execFileSync('tar', ['-xf', input, '-C', folder]);
    return folder;
  });
  const versions = (await previewVersions({ inputs: unpacked, lenient })).versions.map(
    ({ files }) => files,
  );
  return versions.flat().every(({ name }) => readerOf(name) && existsSync(name))
    ? versions
    : undefined;
}

/** Whether a blank node's label means the same node to every reader. Otherwise each makes up labels of its own. */
export function hasFixedLabels(versions: readonly Version[]): boolean {
  return versions.every(
    (files) =>
      files.every(({ name }) => readerOf(name) === readLines) &&
      files.filter(({ role }) => role === 'dump').length <= 1,
  );
}
