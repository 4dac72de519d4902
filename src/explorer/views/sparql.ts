/** The SPARQL view: a query, examples, and the answer. */

import { messageOf } from '../../common/errors.js';
import { counted, formatSeconds } from '../../common/units.js';
import { form, versionField } from '../controls.js';
import { html, warningNode } from '../dom.js';
import { downloadsNode } from '../editor/downloads.js';
import { examplesFor } from '../editor/examples.js';
import { QueryField } from '../editor/query-field.js';
import { showRows } from '../editor/result-table.js';
import type { ReplyTo } from '../protocol.js';
import type { Visit } from '../visit.js';

const MAX_ROWS = 1000;
const MAX_COMPLETIONS = 50;
const MAX_REMOTE_COMPLETIONS = 15;

/** By the address's query: what was typed and not run. It is there again after Back, or on another branch. */
const drafts = new Map<string | undefined, string>();
/** Whether the query was run from inside its field, which then gets the focus back at once. */
let wasTyping = false;

function examplesNode(visit: Visit, examples: Readonly<Record<string, string>>): HTMLElement {
  const links = Object.entries(examples).map(([name, query]) =>
    html('a', { href: visit.addressWith({ query }) }, name),
  );
  // On a phone, the list would push the answer off the screen.
  const open = visit.parameters.query === undefined || matchMedia('(min-width: 44rem)').matches;
  return html(
    'details',
    { open },
    html('summary', { class: 'faint' }, 'Examples'),
    html('p', { class: 'links' }, links),
  );
}

function outcomeOf(result: ReplyTo<'sparql'>, seconds: number): string {
  if ('answer' in result) return `The answer is ${result.answer ? 'yes' : 'no'}.`;
  const shown = counted(result.rows.length, result.isGraph ? 'triple' : 'row');
  return result.hasMore
    ? `Only the first ${shown} are shown. A download has them all.`
    : `${shown} in ${formatSeconds(seconds)}.`;
}

async function showAnswer(visit: Visit, query: string, at: number): Promise<void> {
  const started = performance.now();
  const result = await visit.ask('sparql', query, at, MAX_ROWS);
  visit.show(
    result.warnings.map(warningNode),
    html('p', { id: 'outcome' }, outcomeOf(result, (performance.now() - started) / 1000)),
    downloadsNode(result, (format) => visit.ask('wholeAnswer', query, at, format)),
  );
  if ('rows' in result && result.rows.length > 0) {
    await showRows(visit, result.columns, result.rows, at);
  }
}

export async function showSparql(visit: Visit): Promise<void> {
  const { query } = visit.parameters;
  const { versions, isRemote } = visit.outline;
  const [at, context] = await Promise.all([visit.version('at'), visit.ask('queryContext')]);
  const examples = examplesFor(context);
  const field = new QueryField(drafts.get(query) ?? query ?? Object.values(examples)[0], (text) =>
    drafts.set(query, text),
  );
  const controls = form('sparql', 'Run', field.node, versionField(visit, 'Version', 'at', at));
  const beforeRun = (): void => {
    drafts.delete(query);
    wasTyping = field.hasFocus;
  };
  controls.addEventListener('submit', beforeRun, { capture: true });
  visit.heading('SPARQL');
  visit.show(controls, examplesNode(visit, examples));
  if (wasTyping) field.focus();
  wasTyping = false;
  const loading = field.loadEditor({
    prefixes: new Map(context.prefixes),
    versions,
    irisStartingWith: (start) =>
      visit.ask('irisStartingWith', start, isRemote ? MAX_REMOTE_COMPLETIONS : MAX_COMPLETIONS),
  });
  if (query !== undefined) {
    try {
      await showAnswer(visit, query, at);
    } catch (error) {
      await loading;
      field.pointAtFault(messageOf(error), query);
      throw error;
    }
  }
  await loading;
}
