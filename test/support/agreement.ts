import { expect } from 'vitest';
import { findVersions, log, search, summary } from '../../src/index.js';
import { lineOf, spell } from './archives.js';
import { answerOf, rowText } from './sparql.js';

/** Checks rows, count and one page of a query against the model's rows. */
export function expectAnswer(query, format, expected, page) {
  const all = query(undefined);
  const rows = Array.from(all, format);
  expect(rows.toSorted().join('\n')).toBe(expected.toSorted().join('\n'));
  const paged = query(page);
  expect(Array.from(paged, format)).toEqual(rows.slice(page.offset, page.offset + page.limit));
  expect([all.count(), paged.count()]).toEqual([rows.length, rows.length]);
}

const diffLine = ({ quad, added }) => `${added ? 'A' : 'D'} ${lineOf(quad)}`;
export const verLine = ({ quad, versions }) => `${lineOf(quad)} # ${versions.join(' ')}`;

export function expectAgreement(archive, model, pattern, from, to, page) {
  expectAnswer((p) => archive.mat(pattern, to, p), lineOf, model.mat(pattern, to), page);
  expectAnswer(
    (p) => archive.diff(pattern, from, to, p),
    diffLine,
    model.diff(pattern, from, to),
    page,
  );
  expectAnswer((p) => archive.ver(pattern, p), verLine, model.ver(pattern), page);
}

const EVERY_KIND = [
  'SELECT * { SERVICE ?v { ?a ?p ?b . ?b ?q ?c OPTIONAL { ?p ?r ?a } } }',
  'SELECT ?v (COUNT(*) AS ?n) { SERVICE ?v { ?s ?p ?o } } GROUP BY ?v',
  'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }',
  'SELECT * { { GRAPH ?g { ?s ?p ?o } } UNION { ?s <ex:a>+ ?o } }',
  'SELECT * { GRAPH <urn:vrdf:versions> { ?v ?p ?o } }',
  `SELECT * { GRAPH <urn:vrdf:versions> { ?v prov:wasRevisionOf ?u }
     SERVICE ?v { ?s ?p ?o } FILTER NOT EXISTS { SERVICE ?u { ?s ?p ?o } } }`,
];

/** What each kind of query gives, in a form that does not depend on IDs. */
export async function answersOf(archive) {
  const sorted = (rows, format) => Array.from(rows, format).sort();
  const indexes = archive.versions.map(({ index }) => index);
  const ranges = indexes.flatMap((first) => indexes.slice(first).map((last) => [first, last]));
  const bindings = (row) =>
    Object.entries(row)
      .map(([name, own]) => `${name}=${own.termType ? spell(own) : own.join(' ')}`)
      .join();
  const selects = [];
  for (const query of EVERY_KIND) {
    selects.push(sorted(await answerOf(archive, query), rowText));
  }
  return {
    versions: archive.versions,
    any: ranges.map((any) => sorted(archive.mat({}, { any }), lineOf)),
    all: ranges.map((all) => [
      sorted(archive.mat({}, { all }), lineOf),
      archive.mat({}, { all }).count(),
    ]),
    diff: ranges.map(([first, last]) => sorted(archive.diff({}, last, first), diffLine)),
    ver: [sorted(archive.ver(), verLine), archive.ver().count()],
    within: ranges.map((within) => sorted(archive.ver({}, { within }), verLine)),
    changes: archive.changes(),
    join: sorted(
      archive.join([
        { subject: '?s', object: '?o', at: '?v' },
        { subject: '?o', at: 0 },
      ]),
      bindings,
    ),
    source: [archive.source().countQuads(), archive.dataset().size],
    log: log(archive, null, { rows: 0 }),
    search: search(archive, 'ex:', { limit: 99 })
      .hits.map(({ term, versions }) => `${spell(term)} ${versions}`)
      .sort(),
    summary: summary(archive).predicates.map(({ term, count }) => `${term.value} ${count}`),
    equal: findVersions(archive, { contains: 0 }),
    selects,
  };
}
