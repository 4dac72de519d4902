/** The rows of an answer. Their labels are asked for afterwards, so that the rows need not wait for them. */

import { titleOfVersion } from '../../history/version-names.js';
import { versionLink } from '../controls.js';
import { type DomContent, faint, html, nodesOf, table } from '../dom.js';
import type { ShownTerm } from '../protocol.js';
import { termNode } from '../terms.js';
import type { Visit } from '../visit.js';

type ShownRow = readonly (ShownTerm | null)[];

/** Only this many IRIs get a label. In a remote archive, each may cost requests. */
const MAX_LABELS = 3000;
const MAX_REMOTE_LABELS = 100;

function versionNode({ outline }: Visit, { kind, value }: ShownTerm): DomContent {
  const index = kind === 'NamedNode' ? /^version:(\d+)$/.exec(value)?.[1] : undefined;
  const version = index === undefined ? undefined : outline.versions[Number(index)];
  if (!version) return undefined;
  const title = titleOfVersion(version);
  const link = html('span', { class: 'term' }, versionLink(version, value));
  return [link, title !== value && faint(' ', html('bdi', {}, title))];
}

export async function showRows(
  visit: Visit,
  columns: readonly string[],
  rows: readonly ShownRow[],
  at: number,
): Promise<void> {
  const iriCells: { node: HTMLElement; term: ShownTerm; row: ShownRow }[] = [];
  const cellOf = (term: ShownTerm, row: ShownRow): DomContent => {
    // As in Turtle, an integer needs no datatype.
    if (term.kind === 'Literal' && term.name === '^^xsd:integer') {
      return html('span', { class: 'number' }, term.value);
    }
    const version = versionNode(visit, term);
    if (version || term.kind !== 'NamedNode') return version ?? termNode(term);
    const node = html('span', {}, termNode(term));
    iriCells.push({ node, term, row });
    return node;
  };
  visit.show(
    table(
      columns,
      rows.map((row) => row.map((term) => term !== null && cellOf(term, row))),
    ),
  );
  const iris = [...new Set(iriCells.map(({ term }) => term.value))];
  const most = visit.outline.isRemote ? MAX_REMOTE_LABELS : MAX_LABELS;
  const found = await visit.ask('labels', iris.slice(0, most), at);
  const labels = new Map(found.map(({ iri, label }) => [iri, label]));
  for (const { node, term, row } of iriCells) {
    const label = labels.get(term.value);
    if (label === undefined || row.some((other) => other?.value === label)) continue;
    node.replaceChildren(...nodesOf(termNode(term, label)));
  }
}
