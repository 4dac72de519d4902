/** What the editor offers to complete: keywords, variables, prefixes, IRIs and versions. */

import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { VersionInfo } from '../../format/version-table.js';
import { titleOfVersion } from '../../history/version-names.js';
import { KEYWORDS, UPDATES } from '../../sparql/syntax/keywords.js';
import { namespaceOfIdSpace } from '../../terms/obo.js';
import type { LabelledIri } from '../worker/term-lookup.js';

export interface CompletionData {
  /** Those that a query need not declare. */
  readonly prefixes: ReadonlyMap<string, string>;
  readonly versions: readonly VersionInfo[];
  readonly irisStartingWith: (start: string) => Promise<readonly LabelledIri[]>;
}

const MAX_VERSIONS = 100;
const VARIABLES = /[?$][\p{L}\d_]+/gu;
const DECLARATIONS = /\bPREFIX\s+([^\s:]*):\s*<([^\s<>]*)>/giu;
/** What can follow a prefix without an escape. */
const PLAIN_LOCAL_NAME = /^([\p{L}\d_]([\p{L}\d_.-]*[\p{L}\d_-])?)?$/u;

/** The kinds of unfinished token, each as it stands before the cursor. */
const TYPED = {
  iri: /<([a-z][^\s<>"{}]*)?$/i,
  variable: /[?$][\p{L}\d_]*$/u,
  declaration: /(?<=\bPREFIX\s+)[\w.-]*:?$/i,
  prefixedName: /(\p{L}[\p{L}\d_.-]*)?:([\p{L}\d_][\p{L}\d_.-]*)?$/u,
  word: /(?<![@\p{L}\d_-])(\p{L}[\p{L}\d_-]*)?$/u,
};

const KEYWORD_OPTIONS: readonly Completion[] = [...KEYWORDS]
  .filter((word) => !UPDATES.has(word))
  .map((word) => ({ label: /^(a|true|false)$/.test(word) ? word : word.toUpperCase() }));

function prefixesIn({ state }: CompletionContext, data: CompletionData): Map<string, string> {
  const prefixes = new Map(data.prefixes);
  for (const [, name, iri] of state.doc.toString().matchAll(DECLARATIONS)) prefixes.set(name, iri);
  return prefixes;
}

/** It also replaces the rest of an IRI that the cursor is in. */
function iriOption(iri: string, detail: string | undefined): Completion {
  const label = `<${iri}>`;
  return {
    label,
    detail,
    apply(view, _, from, to) {
      const after = view.state.sliceDoc(to, view.state.doc.lineAt(to).to);
      const end = to + (/^[^\s<>"{}]*>/.exec(after)?.[0].length ?? 0);
      view.dispatch({
        changes: { from, to: end, insert: label },
        selection: { anchor: from + label.length },
        userEvent: 'input.complete',
      });
    },
  };
}

/** Latest first. A version is found by the start of its index, or by a part of its label or date. */
function versionOptions(typed: string, { versions }: CompletionData): Completion[] {
  return versions
    .filter(
      (version) =>
        String(version.index).startsWith(typed) || titleOfVersion(version).includes(typed),
    )
    .reverse()
    .sort((a, b) => Number(String(b.index) === typed) - Number(String(a.index) === typed))
    .slice(0, MAX_VERSIONS)
    .map((version) => iriOption(`version:${version.index}`, titleOfVersion(version)));
}

async function iriOptions(start: string, data: CompletionData): Promise<Completion[]> {
  if (start.startsWith('version:')) return versionOptions(start.slice('version:'.length), data);
  const own = [
    iriOption('urn:vrdf:versions', 'the graph that describes the versions'),
    iriOption('urn:vrdf:index', "a version's number"),
    { label: '<version:', detail: 'a version, as a graph' },
  ];
  const found = await data.irisStartingWith(start);
  return [
    ...own.filter(({ label }) => label.startsWith(`<${start}`)),
    ...found.map(({ iri, label }) => iriOption(iri, label)),
  ];
}

async function nameOptions(
  typed: string,
  context: CompletionContext,
  data: CompletionData,
): Promise<Completion[]> {
  const [prefix, local] = typed.split(':');
  const namespace = prefixesIn(context, data).get(prefix) ?? namespaceOfIdSpace(prefix);
  const found = await data.irisStartingWith(namespace + local);
  return found.map(({ iri, label }) => {
    const rest = iri.slice(namespace.length);
    return PLAIN_LOCAL_NAME.test(rest)
      ? { label: `${prefix}:${rest}`, detail: label }
      : iriOption(iri, label);
  });
}

function variableOptions({ state }: CompletionContext, from: number): Completion[] {
  const others = [...state.doc.toString().matchAll(VARIABLES)].filter(
    ({ index }) => index !== from,
  );
  return [...new Set(others.map(([name]) => name))].map((label) => ({ label }));
}

function prefixOptions(prefixes: ReadonlyMap<string, string>, declares: boolean): Completion[] {
  return Array.from(prefixes, ([name, iri]) => ({
    label: `${name}:`,
    detail: iri,
    apply: declares ? `${name}: <${iri}>` : undefined,
  }));
}

export async function complete(
  context: CompletionContext,
  data: CompletionData,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  if (/comment|string/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
  const iri = context.matchBefore(TYPED.iri);
  if (iri) {
    // A lone `<` may be a comparison.
    if (iri.text === '<' && !explicit) return null;
    return { from: iri.from, options: await iriOptions(iri.text.slice(1), data), filter: false };
  }
  const variable = context.matchBefore(TYPED.variable);
  if (variable) return { from: variable.from, options: variableOptions(context, variable.from) };
  const declaration = context.matchBefore(TYPED.declaration);
  if (declaration) return { from: declaration.from, options: prefixOptions(data.prefixes, true) };
  const name = context.matchBefore(TYPED.prefixedName);
  if (name) {
    return { from: name.from, options: await nameOptions(name.text, context, data), filter: false };
  }
  const word = context.matchBefore(TYPED.word);
  if (!word || (word.text.length < 2 && !explicit)) return null;
  const options = [...KEYWORD_OPTIONS, ...prefixOptions(prefixesIn(context, data), false)];
  const start = word.text.toLowerCase();
  return {
    from: word.from,
    options: options.filter(({ label }) => label.toLowerCase().startsWith(start)),
  };
}
