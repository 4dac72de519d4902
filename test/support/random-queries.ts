/**
 * Seeded histories and SPARQL queries over so few terms that patterns match and join. Every query has
 * one right answer: pages come after a total order, and no aggregate depends on the order of rows.
 */
import { range } from './structures.js';

const NODES = ['<ex:a>', '<ex:b>', '<ex:c>', '<ex:d>', '<ex:p>'];
const PREDICATES = ['<ex:p>', '<ex:q>', '<ex:r>'];
const LITERALS = ['1', '2', '"x"', '"xy"@en'];
const GRAPHS = ['<ex:g>', '<ex:a>'];
export const VARIABLES = ['?a', '?b', '?c', '?d'];

/** Each version as TriG. */
export function randomHistory(random, hasGraphs) {
  const pool = range(hasGraphs ? 50 : 26).map(() => {
    const triple = `${random.pick(NODES)} ${random.pick(PREDICATES)} ${random.pick(random.below(3) ? NODES : LITERALS)} .`;
    return hasGraphs && random.below(2) ? `${random.pick(GRAPHS)} { ${triple} }` : triple;
  });
  return range(2 + random.below(4)).map((version) => {
    const share = version === 1 ? random.pick([0, 0.1, 0.7, 0.7]) : 0.7;
    return pool.filter(() => random.next() < share).join('\n');
  });
}

function textOf(path) {
  if (!Array.isArray(path)) return path;
  const [operator, ...operands] = [path[0], ...path.slice(1).map(textOf)];
  return `(${operands.length > 1 ? operands.join(operator) : '^!'.includes(operator) ? operator + operands[0] : operands[0] + operator})`;
}

export class QueryMaker {
  protected made = 0;
  private hidden = 0;

  /**
   * `graphNames` may follow GRAPH. With the same seed, `forOxigraph` gives the same query, spelled so as
   * to avoid the places where Oxigraph departs from the specification.
   */
  constructor(
    protected readonly random,
    private readonly graphNames = [],
    private readonly forOxigraph = false,
  ) {}

  /** One of several ways, each a function. */
  protected either(...ways) {
    return this.random.pick(ways)();
  }

  private variable = () => this.random.pick(VARIABLES);
  private node = () =>
    this.either(this.variable, this.variable, this.variable, this.variable, () =>
      this.random.pick(NODES),
    );
  private term = () => this.random.pick(this.random.below(2) ? NODES : LITERALS);

  /** A tree: an IRI, or an operator and its operands. */
  private path(depth) {
    const link = this.random.pick(PREDICATES);
    const operator = depth === 0 ? '' : this.random.pick(['', '^', '/', '|', '!', '*', '+', '?']);
    if (operator === '' || operator === '!') return operator ? [operator, link] : link;
    return [operator, ...range('/|'.includes(operator) ? 2 : 1).map(() => this.path(depth - 1))];
  }

  /** Oxigraph drops some of a path's repeated rows. So it gets the patterns that they stand for, with variables `?x…`. */
  private spellOut(from, path, to) {
    const [operator, first, second] = Array.isArray(path) ? path : [];
    const hidden = `?x${this.hidden++}`;
    if (operator === '^') return this.spellOut(to, first, from);
    if (operator === '/') {
      return this.spellOut(from, first, hidden) + this.spellOut(hidden, second, to);
    }
    if (operator === '|') {
      return `{ { ${this.spellOut(from, first, to)} } UNION { ${this.spellOut(from, second, to)} } }`;
    }
    return operator === '!'
      ? `{ ${from} ${hidden} ${to} FILTER(${hidden} != ${first}) }`
      : `${from} ${textOf(path)} ${to} . `;
  }

  protected triple = () => {
    const predicate = this.either(
      ...range(4).map(() => () => this.random.pick(PREDICATES)),
      this.variable,
      () => `?u${this.made++}`,
    );
    const object = this.either(...range(6).map(() => this.node), this.term, () => '[]');
    return `${this.node()} ${predicate} ${object} .`;
  };

  private pathPattern(isInExists) {
    const [from, to] = [this.node(), this.node()];
    const link = () => this.random.pick(PREDICATES);
    let path = this.path(1 + this.random.below(3));
    // It finds no path of zero steps from a constant that the graph lacks.
    if (from[0] !== '?' || isInExists) path = ['/', link(), path];
    if (to[0] !== '?' || isInExists) path = ['/', path, link()];
    return this.forOxigraph ? this.spellOut(from, path, to) : `${from} ${textOf(path)} ${to} .`;
  }

  /** It gives a graph only to the triples of a pattern, and does not evaluate the pattern in each graph. */
  private graph(name, body) {
    if (!this.forOxigraph) return `GRAPH ${name} ${body}`;
    const inGraph = (graph) =>
      `{ GRAPH ${graph} ${body} ${name === graph ? '' : `VALUES ${name} { ${graph} }`} FILTER EXISTS { GRAPH ${graph} { [] ?any [] } } }`;
    return `{ ${(name[0] === '?' ? GRAPHS : [name]).map(inGraph).join(' UNION ')} }`;
  }

  value(depth) {
    if (depth === 0) return this.either(this.variable, this.variable, this.term);
    const inner = () => this.value(depth - 1);
    return this.either(
      inner,
      () => `(${inner()} ${this.random.pick([...'+-*'])} ${inner()})`,
      () => `STR(${inner()})`,
      () => `COALESCE(${inner()}, ${inner()})`,
      () => `IF(${this.condition(depth - 1)}, ${inner()}, ${inner()})`,
      () => `STRLEN(STR(${inner()}))`,
      () => this.condition(depth - 1),
    );
  }

  condition(depth) {
    const value = () => this.value(Math.max(0, depth - 1));
    const simple = [
      () => `(${value()} ${this.random.pick(['=', '!=', '!='])} ${value()})`,
      () => `(STR(${value()}) ${this.random.pick(['<', '>='])} STR(${value()}))`,
      () => `${this.random.pick(['', '!'])}BOUND(${this.variable()})`,
      () => `${this.random.pick(['isIRI', 'isLiteral', 'isNumeric'])}(${value()})`,
      () =>
        `(${this.variable()} ${this.random.pick(['IN', 'NOT IN'])} (${this.term()}, ${this.term()}))`,
      () => `REGEX(STR(${this.variable()}), "[a-c1]$")`,
    ];
    if (depth === 0) return this.either(...simple);
    const exists = () => `${this.random.pick(['', 'NOT '])}EXISTS ${this.group(depth - 1, true)}`;
    const inner = () => this.condition(depth - 1);
    return this.either(
      ...simple,
      exists,
      exists,
      exists,
      () => `(${inner()} ${this.random.pick(['&&', '||'])} ${inner()})`,
      () => `(!(${inner()}))`,
    );
  }

  /** Inside EXISTS, SPARQL 1.1 leaves open what MINUS, sub-selects and the binding of a bound variable mean. */
  group(depth, isInExists = false) {
    const inner = () => this.group(depth - 1, isInExists);
    const leaves = [
      this.triple,
      this.triple,
      this.triple,
      () => this.pathPattern(isInExists),
      () =>
        `VALUES (${VARIABLES.slice(this.random.below(3)).slice(0, 2).join(' ')}) { ${range(3)
          .map(() => `(${this.term()} ${this.random.below(2) ? 'UNDEF' : this.term()})`)
          .join(' ')} }`,
    ];
    const nested = [
      this.triple,
      inner,
      () => `OPTIONAL ${inner()}`,
      () => `OPTIONAL ${inner()}`,
      () => `${inner()} UNION ${inner()}`,
      () => `FILTER(${this.condition(depth)})`,
      () => `FILTER(${this.condition(depth)})`,
      () => `BIND(${this.value(depth - 1)} AS ?v${this.made++})`,
      ...this.graphNames.map((name) => () => this.graph(name, inner())),
      ...(isInExists
        ? []
        : [
            () => `MINUS ${inner()}`,
            () => `{ ${this.select(inner())} }`,
            () => `{ BIND(${this.term()} AS ${this.variable()}) }`,
            () => `${VARIABLES[0]} <ex:p> ?b . ?b ${this.random.pick(PREDICATES)} ?c . ?c ?d ?a .`,
          ]),
    ];
    const parts = range(1 + this.random.below(3)).map((i) =>
      this.either(...(depth === 0 || (i === 0 && this.random.below(4)) ? leaves : nested)),
    );
    return `{ ${parts.join(' ')} }`;
  }

  /** Patterns that are joined only by computed values. */
  private computedJoin() {
    const [left, right] = [`?l${this.made++}`, `?r${this.made++}`];
    const side = (name) =>
      `${this.variable()} ${this.random.pick(PREDICATES)} ${name} . ${this.random.below(2) ? this.triple() : ''}`;
    const valueOf = (name) =>
      this.random.pick([name, `STR(${name})`, `(${name} + 1)`, `(${name} * 1.0)`]);
    const equality = `FILTER(${valueOf(left)} = ${valueOf(right)})`;
    const bound = (name) => `{ ${side(name)} BIND(${valueOf(name)} AS ?key) }`;
    return this.either(
      () => `${side(left)} ${side(right)} ${equality}`,
      () =>
        `${side(left)} ${this.random.pick(['OPTIONAL', 'FILTER NOT EXISTS'])} { ${side(right)} ${equality} }`,
      () => `${bound(left)} ${bound(right)}`,
    );
  }

  /** A whole SELECT. */
  query() {
    const group = this.group(this.random.below(4));
    const body = this.random.below(3)
      ? group
      : `{ ${this.computedJoin()} ${this.group(this.random.below(2))} }`;
    return this.random.below(3) ? this.select(body) : `SELECT * ${body}`;
  }

  aggregate(variable) {
    const distinct = this.random.pick(['', 'DISTINCT ']);
    const text = `COALESCE(STR(${variable}), "")`;
    return this.random.pick([
      `COUNT(${distinct}${variable})`,
      'COUNT(*)',
      `SUM(${distinct}STRLEN(${text}))`,
      `SUM(${variable})`,
      `${this.random.pick(['MIN', 'MAX'])}(${text})`,
      `STRLEN(GROUP_CONCAT(${distinct}${text}; SEPARATOR="--"))`,
    ]);
  }

  /** It projects some of the `variables`. */
  select(body, variables = VARIABLES) {
    const { random } = this;
    let names = variables.filter(() => random.below(2));
    let [columns, grouping] = [names, ''];
    if (names.length === 0 || random.below(3) === 0) {
      const totals = range(1 + random.below(2)).map(() => `?n${this.made++}`);
      columns = [
        ...names,
        ...totals.map((total) => `(${this.aggregate(random.pick(variables))} AS ${total})`),
      ];
      grouping = `${names.length > 0 ? `GROUP BY ${names.join(' ')}` : ''} ${random.below(4) ? '' : 'HAVING (COUNT(*) > 1)'}`;
      names = [...names, ...totals];
    }
    const order = names
      .map((name) => `${random.pick(['ASC', 'DESC'])}(STR(${name})) DATATYPE(${name})`)
      .join(' ');
    const page = random.below(3)
      ? ''
      : `ORDER BY ${order} OFFSET ${random.below(2)} LIMIT ${1 + random.below(4)}`;
    // It drops the one group of no rows, if it can tell from the query alone that there are none.
    const rows = this.forOxigraph ? `{ ${body} UNION { <ex:no> <ex:no> <ex:no> } }` : body;
    // Unless a sub-select has a page, an EXISTS outside it sees the variables that it does not project.
    const end = page || (this.forOxigraph ? 'LIMIT 1000000000' : '');
    return `SELECT ${random.pick(['', 'DISTINCT'])} ${columns.join(' ')} ${rows} ${grouping} ${end}`;
  }
}

const VERSIONS = ['?g', '?h'];
const FACTS = ['?i', '?j', '?label', '?time', '?year'];

/** Queries that join versions with each other, and with the graph that describes them. */
export class HistoryQueryMaker extends QueryMaker {
  private version = () => this.random.pick([...VERSIONS, ...VERSIONS, ...VERSIONS, '<version:1>']);

  private fact = () => {
    const { random } = this;
    const statement = random.pick([
      `<urn:vrdf:index> ${random.pick(['?i', '?i', '?j', '?j', '1'])}`,
      `prov:wasRevisionOf ${this.version()}`,
      `prov:wasRevisionOf ${this.version()}`,
      `prov:wasRevisionOf${random.pick(['+', '+', '*'])} ${this.version()}`,
      'rdfs:label ?label',
      'prov:generatedAtTime ?time',
      `?fact${this.made++} ${random.pick(['?i', '?h'])}`,
    ]);
    return `GRAPH <urn:vrdf:versions> { ${this.version()} ${statement} }`;
  };

  private atVersion = () =>
    `GRAPH ${this.version()} ${this.random.below(3) ? `{ ${this.triple()} }` : this.group(this.random.below(2))}`;

  private history(depth) {
    const { random } = this;
    const inner = () => this.history(depth - 1);
    const leaves = [this.fact, this.fact, this.atVersion, this.atVersion];
    const filter = () =>
      `FILTER(${random.pick(['?i > 0', '?i < ?j', '?j = ?i - 1', '?i = ?j', '?g != <version:0>', '?g != ?h', 'YEAR(?time) = 2020', '!BOUND(?time)', 'STRSTARTS(?label, "b") || ?i = 0'])})`;
    const others = [
      filter,
      () => `BIND(${random.pick(['?i + 1', 'STR(?g)', '?h', 'YEAR(?time)'])} AS ?v${this.made++})`,
      () =>
        `{ GRAPH <urn:vrdf:versions> { ${this.version()} <urn:vrdf:index> ?i } BIND(?i - 1 AS ?j) }`,
      () =>
        `{ GRAPH <urn:vrdf:versions> { ?g prov:generatedAtTime ?time } BIND(YEAR(?time) AS ?year) }`,
      () => `OPTIONAL { ${this.fact()} }`,
      () => `VALUES ${random.pick(VERSIONS)} { <version:0> <version:2> UNDEF <ex:a> }`,
    ];
    const nested = ['', 'OPTIONAL', 'MINUS', 'FILTER EXISTS', 'FILTER NOT EXISTS'].map(
      (keyword) => () => `${keyword} ${inner()}`,
    );
    nested.push(
      () => `${inner()} UNION ${inner()}`,
      () => `{ ${this.about(inner())} }`,
    );
    const parts = range(1 + random.below(4)).map((i) =>
      this.either(...leaves, ...(i === 0 ? [] : others), ...(i === 0 || depth === 0 ? [] : nested)),
    );
    return `{ ${parts.join(' ')} }`;
  }

  override aggregate(variable) {
    const name = this.random.pick(['MIN(', 'MAX(', 'COUNT(DISTINCT ']);
    return this.random.below(2) ? `${name}${variable})` : super.aggregate(variable);
  }

  private about(body) {
    const names = [...VERSIONS, ...FACTS, '?a'].filter(() => this.random.below(2));
    return this.select(body, names.length > 0 ? names : VERSIONS);
  }

  override query() {
    const body = this.history(this.random.below(3));
    return this.random.below(4) ? this.about(body) : `SELECT * ${body}`;
  }
}
