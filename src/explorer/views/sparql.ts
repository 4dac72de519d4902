/** The SPARQL editor. */

import { counted, formatSeconds } from '../../common/units.js';
import { field, form, versionField } from '../controls.js';
import { type DomContent, faint, html, table, warningNode } from '../dom.js';
import type { ReplyTo } from '../protocol.js';
import { termNode } from '../terms.js';
import type { Visit } from '../visit.js';

const MAX_ROWS = 1000;

const EXAMPLES = {
  'Some triples':
    'SELECT ?subject ?predicate ?object WHERE {\n  ?subject ?predicate ?object\n}\nLIMIT 20',
  'Instances by class':
    'SELECT ?class (COUNT(*) AS ?instances) WHERE {\n  ?thing a ?class\n}\nGROUP BY ?class\nORDER BY DESC(?instances)',
  'New since the first version':
    'SELECT ?thing ?class WHERE {\n  ?thing a ?class\n  FILTER NOT EXISTS { GRAPH <version:0> { ?thing a ?class } }\n}\nLIMIT 100',
};

/** What was typed at each address and not run, so that Back finds it again. */
const drafts = new Map<string, string>();

function resultNode(result: ReplyTo<'sparql'>, seconds: number): DomContent {
  const warnings = result.warnings.map(warningNode);
  if ('answer' in result) {
    return [
      warnings,
      html('p', { id: 'outcome' }, `The answer is ${result.answer ? 'yes' : 'no'}.`),
    ];
  }
  const { columns, rows, hasMore } = result;
  const outcome = hasMore
    ? `Only the first ${counted(MAX_ROWS, 'row')} are shown. Use OFFSET for more.`
    : `${counted(rows.length, 'row')} in ${formatSeconds(seconds)}.`;
  return [
    warnings,
    html('p', { id: 'outcome' }, outcome),
    rows.length > 0 &&
      table(
        columns,
        rows.map((row) => row.map((term) => term !== null && termNode(term))),
      ),
  ];
}

export async function showSparql(visit: Visit): Promise<void> {
  const { query } = visit.parameters;
  const { hash } = location;
  const at = await visit.version('at');
  const editor = html(
    'textarea',
    { name: 'query', rows: 9, spellcheck: 'false', autocapitalize: 'off', required: true },
    drafts.get(hash) ?? query ?? EXAMPLES['Some triples'],
  );
  const controls = form(
    'sparql',
    'Run',
    field('Query (Ctrl+Enter runs it)', editor, true),
    versionField(visit, 'Version', 'at', at),
  );
  editor.addEventListener('input', () => drafts.set(hash, editor.value));
  controls.addEventListener('submit', () => drafts.delete(hash), { capture: true });
  editor.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (key === 'Enter' && (ctrlKey || metaKey)) controls.requestSubmit();
  });
  const examples = Object.entries(EXAMPLES).map(([name, text]) =>
    html('a', { href: visit.addressWith({ query: text }) }, name),
  );
  visit.heading('SPARQL');
  visit.show(controls, html('p', { class: 'links' }, faint('Examples:'), examples));
  if (query === undefined) return;
  const started = performance.now();
  visit.show(
    resultNode(
      await visit.ask('sparql', query, at, MAX_ROWS),
      (performance.now() - started) / 1000,
    ),
  );
}
