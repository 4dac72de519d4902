/** SPARQL's keywords, in lower case. */

type Arity = readonly [least: number, most: number];

function taking(least: number, most: number, names: string): [string, Arity][] {
  return names.split(/\s+/).map((name) => [name, [least, most]]);
}

/** The functions that take expressions, with the numbers of their arguments. */
export const BUILT_INS: ReadonlyMap<string, Arity> = new Map([
  ...taking(0, 0, 'rand now uuid struuid'),
  ...taking(0, 1, 'bnode'),
  ...taking(0, Number.POSITIVE_INFINITY, 'concat coalesce'),
  ...taking(
    1,
    1,
    `str lang langdir datatype iri uri abs ceil floor round strlen ucase lcase encode_for_uri
     year month day hours minutes seconds timezone tz md5 sha1 sha256 sha384 sha512 isiri isuri
     isblank isliteral isnumeric haslang haslangdir istriple subject predicate object`,
  ),
  ...taking(
    2,
    2,
    'langmatches contains strstarts strends strbefore strafter strlang strdt sameterm',
  ),
  ...taking(2, 3, 'substr regex'),
  ...taking(3, 3, 'if strlangdir triple'),
  ...taking(3, 4, 'replace'),
]);

export const AGGREGATES: ReadonlySet<string> = new Set(
  'count sum min max avg sample group_concat'.split(' '),
);

/** The words with which an update starts. */
export const UPDATES: ReadonlySet<string> = new Set(
  'load clear drop create add move copy insert delete with'.split(' '),
);

const OTHERS = `base prefix version select distinct reduced as construct where describe ask from named
  group by having order asc desc limit offset values undef optional graph service silent bind minus
  union filter exists not in bound separator true false a`;

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...BUILT_INS.keys(),
  ...AGGREGATES,
  ...UPDATES,
  ...OTHERS.split(/\s+/),
]);
