/** Finds what is valid SPARQL, but silently gives an answer that nobody meant. */

import { quote } from '../common/errors.js';
import { XSD } from '../terms/canonical.js';
import type { Aggregate, Algebra, Call, Expression, Query } from './syntax/algebra.js';
import { namesIn, partsIn } from './syntax/variables.js';
import { VERSIONS_IRI } from './values/version-facts.js';

const PROV = 'http://www.w3.org/ns/prov#';
const ORDERINGS = new Set(['<', '>', '<=', '>=']);
const EQUALITIES = new Set(['=', '!=', 'in', 'notin', 'sameterm']);
/** The types that people write a time in, and that no `xsd:dateTime` compares with. */
const NOT_DATE_TIMES = new Set(['date', 'gYear', 'gYearMonth', 'string'].map((name) => XSD + name));
/** Up to this many versions, their IRIs sort as their indexes do. */
const ONE_DIGIT = 10;

const BY_INDEX = `Use its index instead, from GRAPH <${VERSIONS_IRI}> { ?g <urn:vrdf:index> ?index }.`;

function nameOf(expression: Expression | undefined): string | undefined {
  return expression?.type === 'variable' ? expression.name : undefined;
}

/** What a query does with its variables. Variables of the same name count as one, whatever their scope. */
class Survey {
  /** The variables that stand for a version, and for the time of one. */
  readonly versions = new Set<string | undefined>();
  readonly times = new Set<string | undefined>();
  readonly calls: Call[] = [];
  readonly aggregates: Aggregate[] = [];
  readonly orderings: Expression[] = [];

  /** A variable that HAVING reads, but that only SELECT assigns. */
  tooEarly: string | undefined = undefined;
  private readInHaving = new Set<string>();

  constructor(private readonly graphsAreVersions: boolean) {}

  /** Inputs come first, so a variable is known before one that copies it. */
  visit(node: Algebra, inVersions: boolean): void {
    if (node.type === 'graph' || node.type === 'service') {
      const { name } = node;
      if (name.type === 'variable' && (node.type === 'service' || this.graphsAreVersions)) {
        this.versions.add(name.name);
      }
      return this.visit(node.input, name.type === 'term' && name.term.value === VERSIONS_IRI);
    }
    if (node.type === 'triple' && inVersions) this.noteTriple(node.slots);
    if ('input' in node) this.visit(node.input, inVersions);
    if ('inputs' in node) for (const input of node.inputs) this.visit(input, inVersions);
    if ('right' in node) this.visit(node.right, inVersions);
    if ('conditions' in node) for (const own of node.conditions) this.read(own, inVersions);
    if (node.type === 'filter' && node.input.type === 'group') {
      this.readInHaving = new Set(namesIn(node.conditions));
    }
    if (node.type === 'extend') {
      this.read(node.expression, inVersions);
      this.copy(node.expression, node.variable);
      if (this.readInHaving.has(node.variable)) this.tooEarly = node.variable;
    } else if (node.type === 'group') {
      for (const own of node.aggregates) {
        this.aggregates.push(own);
        if (own.argument) this.read(own.argument, inVersions);
        if (/^(min|max|sample)$/.test(own.name)) this.copy(own.argument, own.variable);
      }
    } else if (node.type === 'select') {
      this.readInHaving.clear();
      for (const { expression } of node.order) {
        this.orderings.push(expression);
        this.read(expression, inVersions);
      }
    }
  }

  private noteTriple([subject, predicate, object]: readonly Expression[]): void {
    const iri = predicate.type === 'term' && predicate.term.value;
    if (subject.type === 'variable') this.versions.add(subject.name);
    if (object.type !== 'variable') return;
    if (iri === `${PROV}wasRevisionOf`) this.versions.add(object.name);
    if (iri === `${PROV}generatedAtTime`) this.times.add(object.name);
  }

  private copy(from: Expression | undefined, to: string): void {
    for (const names of [this.versions, this.times]) if (names.has(nameOf(from))) names.add(to);
  }

  private read(expression: Expression, inVersions: boolean): void {
    for (const part of partsIn(expression)) {
      if (part.type === 'call') this.calls.push(part);
      else if (part.type === 'exists') this.visit(part.pattern, inVersions);
    }
  }

  /** Whether it is a version's IRI, or the text of one. */
  isVersion(expression: Expression | undefined): boolean {
    const isText = expression?.type === 'call' && expression.name === 'str';
    return this.versions.has(nameOf(isText ? expression.args[0] : expression));
  }
}

function versionsAsText(survey: Survey, versions: number): string | undefined {
  const isVersion = (own: Expression | undefined): boolean => survey.isVersion(own);
  const extreme = survey.aggregates.find(
    ({ name, argument }) => /^(min|max)$/.test(name) && isVersion(argument),
  );
  const comparison = survey.calls.find(
    ({ name, args }) => ORDERINGS.has(name) && args.some(isVersion),
  );
  if (comparison?.args.some((own) => survey.versions.has(nameOf(own)))) {
    return `a version is an IRI, so ${comparison.name} never holds for it. ${BY_INDEX}`;
  }
  const sorts = versions > ONE_DIGIT && survey.orderings.some(isVersion);
  const what = extreme?.name.toUpperCase() ?? comparison?.name ?? (sorts && 'ORDER BY');
  return what
    ? `${what} takes the IRI of a version as text, so <version:10> comes before <version:2>. ${BY_INDEX}`
    : undefined;
}

function timeAgainstDate({ calls, times }: Survey): string | undefined {
  const typeOf = (own: Expression): string | undefined => {
    if (own.type === 'call') return own.name;
    return own.type === 'term' && own.term.termType === 'Literal'
      ? own.term.datatype.value
      : undefined;
  };
  const type = calls
    .filter(
      ({ name, args }) =>
        (ORDERINGS.has(name) || EQUALITIES.has(name)) && args.some((own) => times.has(nameOf(own))),
    )
    .flatMap(({ args }) => args.map(typeOf))
    .find((own) => own !== undefined && NOT_DATE_TIMES.has(own));
  return (
    type &&
    `the time of a version is an xsd:dateTime, which cannot be compared with an xsd:${type.slice(XSD.length)}. Write a dateTime, such as "2024-01-15T00:00:00Z"^^xsd:dateTime.`
  );
}

function tagWithCapitals({ calls }: Survey): string | undefined {
  const tag = calls
    .filter(
      ({ name, args }) =>
        EQUALITIES.has(name) && args.some((own) => own.type === 'call' && own.name === 'lang'),
    )
    .flatMap(({ args }) =>
      args.flatMap((own) =>
        own.type === 'term' && own.term.termType === 'Literal' ? own.term.value : [],
      ),
    )
    .find((text) => /[A-Z]/.test(text));
  return (
    tag &&
    `LANG gives tags in lower case, so it never gives ${quote(tag)}. Write ${quote(tag.toLowerCase())}, or use langMatches.`
  );
}

export function trapsIn(
  { select }: Query,
  archive: { versions: number; hasGraphs: boolean },
): string[] {
  const survey = new Survey(!archive.hasGraphs);
  survey.visit(select, false);
  return [
    versionsAsText(survey, archive.versions),
    timeAgainstDate(survey),
    tagWithCapitals(survey),
    survey.tooEarly &&
      `?${survey.tooEarly} has no value in HAVING, which comes before SELECT. Repeat its expression there.`,
  ].filter((warning) => warning !== undefined);
}
