/** The naive model: a history as a list of sets, and every query as a filter over them. */
import fc from 'fast-check';

const ROLES = ['subject', 'predicate', 'object'];

export const lineOfTerms = (terms) => `${terms.join(' ')} .`;

/** The bindings that make `pattern` match, added to `bound`; undefined if there are none. */
export function bind(pattern, terms, bound = {}) {
  const bindings = { ...bound };
  const matches = ROLES.every((role, i) => {
    const part = pattern[role] ?? '?';
    if (part[0] !== '?') return part === terms[i];
    if (part === '?') return true;
    bindings[part.slice(1)] ??= terms[i];
    return bindings[part.slice(1)] === terms[i];
  });
  return matches ? bindings : undefined;
}

export function rangesOf(versions) {
  const ranges = [];
  for (const version of versions) {
    if (ranges.at(-1)?.[1] === version - 1) ranges.at(-1)[1] = version;
    else ranges.push([version, version]);
  }
  return ranges;
}

export class Model {
  /** By line: the terms, and the set of versions. */
  triples = new Map();
  size = 0;

  /** `versions` are lists of [subject, predicate, object] in canonical N-Triples. */
  constructor(versions = []) {
    for (const triples of versions) this.addVersion(triples);
  }

  addVersion(triples) {
    for (const terms of triples) {
      const line = lineOfTerms(terms);
      if (!this.triples.has(line)) this.triples.set(line, { line, terms, versions: new Set() });
      this.triples.get(line).versions.add(this.size);
    }
    this.size++;
  }

  matches(pattern) {
    return [...this.triples.values()].filter(({ terms }) => bind(pattern, terms));
  }

  mat(pattern, version) {
    return this.matches(pattern).flatMap(({ line, versions }) =>
      versions.has(version) ? [line] : [],
    );
  }

  diff(pattern, from, to) {
    return this.matches(pattern)
      .filter(({ versions }) => versions.has(from) !== versions.has(to))
      .map(({ line, versions }) => `${versions.has(to) ? 'A' : 'D'} ${line}`);
  }

  ver(pattern) {
    return this.matches(pattern).map(
      ({ line, versions }) => `${line} # ${rangesOf(versions).join(' ')}`,
    );
  }

  /** One dump a version, as files. */
  dumps() {
    const text = (version) => this.mat({}, version).join('\n');
    return Object.fromEntries(
      Array.from({ length: this.size }, (_, v) => [`${v + 1}.nt`, text(v)]),
    );
  }

  /** BEAR's changesets, as files. */
  changesets() {
    const files = { '1.nt': this.mat({}, 0).join('\n') };
    for (let v = 1; v < this.size; v++) {
      const rows = this.diff({}, v - 1, v);
      const text = (mark) =>
        rows.flatMap((row) => (row[0] === mark ? [row.slice(2)] : [])).join('\n');
      files[`data-added_${v}-${v + 1}.nt`] = text('A');
      files[`data-deleted_${v}-${v + 1}.nt`] = text('D');
    }
    return files;
  }
}

/** Few terms, so that triples meet, and some that stand in every role. */
const IRIS = ['<ex:a>', '<ex:ab>', '<ex:b>', '<ex:é>'];
const SUBJECTS = [...IRIS, '<ex:only-subject>', '_:n1', '_:n2'];
const PREDICATES = [...IRIS.slice(0, 2), '<ex:p>', '<ex:q>'];
const OBJECTS = [
  ...IRIS,
  '<ex:q>',
  '_:n1',
  '""',
  '"x"@en',
  '"x"@ar--rtl',
  '"\\n😀"',
  '"\uFFFD"',
  '"1"^^<ex:int>',
  '<<( _:n1 <ex:p> "a b" )>>',
];

const tripleArbitrary = fc.tuple(
  ...[SUBJECTS, PREDICATES, OBJECTS].map((terms) => fc.constantFrom(...terms)),
);

export const modelArbitrary = fc
  .array(tripleArbitrary, { maxLength: 70, size: 'max' })
  .chain((pool) => fc.array(fc.subarray(pool), { minLength: 1, maxLength: 6 }))
  .map((versions) => new Model(versions));

const partOf = (terms, variables) =>
  fc.oneof(fc.constantFrom(...variables), fc.constantFrom(...terms, '<ex:absent>'));

export const patternWith = (variables) =>
  fc.record({
    subject: partOf(SUBJECTS, variables),
    predicate: partOf(PREDICATES, variables),
    object: partOf(OBJECTS, variables),
  });

export const patternArbitrary = patternWith(['?', '?x', '?y']);

/** The eight shapes of pattern that a triple gives. */
export function shapesOf(terms) {
  return Array.from({ length: 8 }, (_, shape) =>
    Object.fromEntries(ROLES.map((role, i) => [role, shape & (1 << i) ? terms[i] : undefined])),
  );
}
