/**
 * BEAR's query files as they are: a pattern a line, or one SPARQL query without its SELECT clause.
 */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { unzipSync } from 'fflate';
import { VrdfError } from '../../src/common/errors.js';
import { parsePattern } from '../../src/terms/pattern-text.js';
import { type Query, shapeOf } from '../query-sets.js';

export interface QueryFiles {
  readonly queries: Query[];
  readonly joins: string[];
  readonly notices: string[];
}

function textsIn(path: string): [name: string, text: string][] {
  if (statSync(path).isDirectory()) {
    return readdirSync(path)
      .sort()
      .flatMap((name) => textsIn(join(path, name)));
  }
  if (!path.endsWith('.zip')) {
    return /\.(txt|rq|sparql)$/.test(path) ? [[path, readFileSync(path, 'utf8')]] : [];
  }
  const members = Object.entries(unzipSync(readFileSync(path))).filter(
    ([name]) => !/(^|\/)(\.|__MACOSX)/.test(name),
  );
  return members.map(([name, bytes]) => [name, Buffer.from(bytes).toString()]);
}

/**
 * The files of 2016 have a term and its statistics on each line; their folder tells the term's
 * role.
 */
function asPattern(name: string, line: string): string {
  const term = /^(.*?)(?:\s+[\d.E-]+){3,}$/.exec(line)?.[1];
  const role = ['subjectLookup', 'predicateLookup', 'objectLookup'].findIndex((folder) =>
    name.includes(folder),
  );
  return term && role >= 0 ? ['?s', '?p', '?o'].with(role, term).join(' ') : line;
}

export function readQueryFiles(paths: readonly string[]): QueryFiles {
  const found: QueryFiles = { queries: [], joins: [], notices: [] };
  for (const [name, text] of paths.flatMap(textsIn)) {
    if (/^\s*(\{|PREFIX\s|SELECT\s)/i.test(text)) {
      found.joins.push(text);
      continue;
    }
    for (const line of text
      .split(/[\r\n]+/)
      .map((row) => row.trim())
      .filter((row) => /^[^#]/.test(row))) {
      try {
        const pattern = parsePattern(asPattern(name, line));
        found.queries.push({ pattern, shape: shapeOf(pattern), set: basename(name, '.txt') });
      } catch (error) {
        if (!(error instanceof VrdfError)) throw error;
        found.notices.push(`${basename(name)}: a query is left out: ${error.message}`);
      }
    }
  }
  return found;
}
