/** The naive model: a history as a list of sets, and every query as a filter over them. */
import fc from 'fast-check';

const ROLES = ['subject', 'predicate', 'object', 'graph'];
/** A line's terms; the fourth is missing in the default graph. */
const LINE = /^(\S+) (\S+) (.*?)(?: (<[^\s<>]*>|_:[^\s"]+))? \.$/s;

const lineOfTerms = (terms) => `${terms.filter((term) => term !== 'DEFAULT').join(' ')} .`;

/** The bindings that make `pattern` match, added to `bound`; undefined if there are none. */
function bind(pattern, terms, bound = {}) {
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

const holds = ({ ranges }, version) =>
  ranges.some(([first, last]) => first <= version && version <= last);

const versionsIn = ([first, last]) => Array.from({ length: last + 1 - first }, (_, i) => first + i);

function asRanges(versions) {
  const lasts = versions.filter((version) => !versions.includes(version + 1));
  return versions
    .filter((version) => !versions.includes(version - 1))
    .map((first, i) => [first, lasts[i]]);
}

export class Model {
  /**
   * By line: the terms, and the ranges [first, last] of versions; last is Infinity while it holds.
   */
  triples = new Map();
  size = 0;

  /** `versions` are lists of [subject, predicate, object, graph?] in canonical N-Triples. */
  constructor(versions = []) {
    for (const triples of versions) this.change([...this.triples.keys()], triples.map(lineOfTerms));
  }

  /** Adds a version. Deletions apply first. */
  change(deleted, added) {
    for (const line of deleted) {
      const last = this.triples.get(line)?.ranges.at(-1);
      if (last?.[1] === Infinity) last[1] = this.size - 1;
    }
    for (const line of added) {
      if (!this.triples.has(line)) {
        this.triples.set(line, {
          line,
          terms: LINE.exec(line)
            .slice(1)
            .map((term) => term ?? 'DEFAULT'),
          ranges: [],
        });
      }
      const { ranges } = this.triples.get(line);
      if (ranges.at(-1)?.[1] >= this.size - 1) ranges.at(-1)[1] = Infinity;
      else ranges.push([this.size, Infinity]);
    }
    this.size++;
  }

  matches(pattern) {
    return [...this.triples.values()].filter(({ terms }) => bind(pattern, terms));
  }

  mat(pattern, version) {
    return this.matches(pattern).flatMap((triple) => (holds(triple, version) ? [triple.line] : []));
  }

  diff(pattern, from, to) {
    return this.matches(pattern)
      .filter((triple) => holds(triple, from) !== holds(triple, to))
      .map((triple) => `${holds(triple, to) ? 'A' : 'D'} ${triple.line}`);
  }

  during(pattern, within, quantifier) {
    return this.matches(pattern)
      .filter((triple) => versionsIn(within)[quantifier]((v) => holds(triple, v)))
      .map(({ line }) => line);
  }

  ver(pattern, [from, to] = [0, this.size - 1]) {
    return this.matches(pattern).flatMap(({ line, ranges }) => {
      const cut = ranges
        .map(([first, last]) => [Math.max(first, from), Math.min(last, to)])
        .filter(([first, last]) => first <= last);
      return cut.length > 0 ? [`${line} # ${cut.join(' ')}`] : [];
    });
  }

  changes(pattern) {
    return versionsIn([0, this.size - 1]).flatMap((version) => {
      const [added, removed] = [...'AD'].map(
        (mark) => this.diff(pattern, version - 1, version).filter((row) => row[0] === mark).length,
      );
      return added + removed > 0 ? [{ version, added, removed }] : [];
    });
  }

  /**
   * Nested loops. A version variable is bound to its list of versions, and at last to its ranges.
   */
  join(patterns) {
    let rows = [{}];
    for (const { at, ...pattern } of patterns) {
      const matches = this.matches(pattern);
      rows = rows.flatMap((row) =>
        matches.flatMap((triple) => {
          const bound = bind(pattern, triple.terms, row);
          if (!bound || typeof at === 'number') return bound && holds(triple, at) ? [bound] : [];
          const versions = (row[at.slice(1)] ?? versionsIn([0, this.size - 1])).filter((v) =>
            holds(triple, v),
          );
          return versions.length > 0 ? [{ ...bound, [at.slice(1)]: versions }] : [];
        }),
      );
    }
    return rows.map((row) =>
      Object.fromEntries(
        Object.entries(row).map(([name, value]) => [
          name,
          Array.isArray(value) ? asRanges(value) : value,
        ]),
      ),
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

/** Names that are also subjects, objects, predicates, or nothing else. */
const GRAPHS = [
  'DEFAULT',
  '<ex:a>',
  '<ex:only-subject>',
  '<ex:q>',
  '<ex:p>',
  '<ex:g>',
  '_:n2',
  '_:g',
];

const tripleArbitrary = fc.tuple(
  ...[SUBJECTS, PREDICATES, OBJECTS].map((terms) => fc.constantFrom(...terms)),
);

const historyOf = (pools) =>
  pools
    .chain((pool) => fc.array(fc.subarray(pool), { minLength: 1, maxLength: 6 }))
    .map((versions) => new Model(versions));

const tripleModelArbitrary = historyOf(fc.array(tripleArbitrary, { maxLength: 70, size: 'max' }));

/** A triple is in one graph each, or in up to three. */
const quadModelArbitrary = historyOf(
  fc
    .constantFrom(1, 3)
    .chain((maxLength) =>
      fc.uniqueArray(fc.tuple(tripleArbitrary, fc.subarray(GRAPHS, { minLength: 1, maxLength })), {
        maxLength: 50,
        size: 'max',
        selector: ([terms]) => terms.join(),
      }),
    )
    .map((triples) =>
      triples.flatMap(([terms, graphs]) => graphs.map((graph) => [...terms, graph])),
    ),
);

const bySubjectArbitrary = historyOf(
  fc
    .tuple(
      fc.array(tripleArbitrary, { maxLength: 70, size: 'max' }),
      fc.integer({ min: 2, max: 8 }),
    )
    .map(([triples, graphs]) =>
      triples.map((terms) => [...terms, GRAPHS[SUBJECTS.indexOf(terms[0]) % graphs]]),
    ),
);

export const modelArbitrary = fc.oneof(
  { weight: 2, arbitrary: tripleModelArbitrary },
  { weight: 2, arbitrary: quadModelArbitrary },
  bySubjectArbitrary,
);

/** `weight` is how many times likelier a variable is than a term. */
export function patternWith(variables, weight = 1) {
  const partOf = (terms) =>
    fc.oneof(
      { weight, arbitrary: fc.constantFrom(...variables) },
      { weight: 1, arbitrary: fc.constantFrom(...terms, '<ex:absent>') },
    );
  return fc.record({
    subject: partOf(SUBJECTS),
    predicate: partOf(PREDICATES),
    object: partOf(OBJECTS),
    graph: fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, partOf(GRAPHS)),
  });
}

export const patternArbitrary = patternWith(['?', '?x', '?y']);

/** The 8 shapes of pattern that a triple gives, or the 16 of a quad. */
export function shapesOf(terms) {
  return Array.from({ length: 2 ** terms.length }, (_, shape) =>
    Object.fromEntries(ROLES.map((role, i) => [role, shape & (1 << i) ? terms[i] : undefined])),
  );
}
