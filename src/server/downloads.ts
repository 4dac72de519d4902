/** The routes whose answers may be of any size: a whole version, and the changes between two. */

import { atVersion } from '../../layers/ver/ver-layer.js';
import { quote } from '../common/errors.js';
import { Selectors } from '../query/selectors.js';
import { unreadableWarning } from '../query/unreadable.js';
import { faultyRows, rowAt } from '../query/version-lookup.js';
import { type Exchange, single } from './exchange.js';
import { DUMP_TYPES, ENDINGS, notAcceptable, PATCH_TYPES, QUAD_DUMP_TYPES } from './media-types.js';
import { Refusal } from './refusal.js';

const NAME_CHARS = 100;

/** Warns of selectors that may be misunderstood, and of versions in which a file could not be read. */
function versionsFor(exchange: Exchange, ...asked: (string | undefined)[]): number[] {
  const { versions } = exchange.edition;
  const notes: string[] = [];
  const selectors = new Selectors(versions, (note) => notes.push(note));
  const indexes = asked.map((selector) => selectors.resolve(selector));
  const warning = unreadableWarning(faultyRows(versions), indexes);
  exchange.warn(warning ? [warning, ...notes] : notes);
  return indexes;
}

/** Without an ending. It has only characters that every file system and every header can hold. */
function fileNameOf({ edition: { title, versions } }: Exchange, indexes: number[]): string {
  const names = indexes.map((index) => rowAt(versions, index).label ?? `version-${index}`);
  return [title, ...names]
    .map((name) => name.slice(0, NAME_CHARS).replace(/[^\w.-]+/g, '_'))
    .join('-');
}

export function serveData(exchange: Exchange): Promise<void> {
  const [version] = versionsFor(exchange, exchange.selector);
  const types = exchange.edition.hasGraphs ? QUAD_DUMP_TYPES : DUMP_TYPES;
  const type = exchange.accepted(types);
  if (!type) throw notAcceptable('this version', types);
  return exchange.download(
    { kind: 'part', test: atVersion(version), type, offset: 0 },
    `${fileNameOf(exchange, [version])}.${ENDINGS[type]}`,
  );
}

export function serveDiff(exchange: Exchange): Promise<void> {
  const parameters = exchange.parameters();
  const unknown = [...parameters.keys()].find((name) => name !== 'from' && name !== 'to');
  if (unknown !== undefined) {
    throw new Refusal(400, `there is no parameter ${quote(unknown)}. Give "from" and "to".`);
  }
  // Forms send the fields that were left empty too.
  const asked = ['from', 'to'].map((name) => single(parameters, name) || undefined);
  if (asked[0] === undefined) {
    throw new Refusal(
      400,
      'the parameter "from" is missing. Name a version, as in /diff?from=latest~1&to=latest.',
    );
  }
  const [from, to] = versionsFor(exchange, ...asked);
  const type = exchange.accepted(PATCH_TYPES);
  if (!type) throw notAcceptable('changes', PATCH_TYPES);
  return exchange.download(
    { kind: 'part', test: { kind: 'diff', from, to }, type, offset: 0 },
    `${fileNameOf(exchange, [from, to])}.rdfp`,
  );
}
