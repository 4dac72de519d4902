/** Each pass, as the plan that it gets and the plan that it returns. */

import { beforeAll, describe, expect, test } from 'vitest';
import { QUERIES } from '../../../src/api/archive.js';
import { Execution } from '../../../src/sparql/execution.js';
import { describePlan } from '../../../src/sparql/plan/describe.js';
import { PASSES } from '../../../src/sparql/plan/passes/index.js';
import { build } from '../../support/archives.js';
import { range } from '../../support/structures.js';

let archive;
beforeAll(async () => {
  const items = range(400).map(
    (i) => `:i${i} a :C${i % 2} ; :code "${i}" ; :name "n${i}" ; :parent :i${i >> 6} .`,
  );
  const rare = range(20).map((i) => `:i${i} :rare ${i} .`);
  const text = `PREFIX : <x:> ${[...items, ...rare].join('\n')}`;
  const inGraph = 'PREFIX : <x:> :g { :a :code "1" }';
  archive = {
    plain: (await build({ '1.ttl': text, '2.ttl': text }, { rdfLayer: 'k2' })).archive,
    graphs: (await build({ '1.trig': inGraph }, { graphs: 'keep' })).archive,
  };
});

const shortened = (text) =>
  text
    .replace(/<x:(\w+)>/g, ':$1')
    .replace(/<http[^>]*#type>/g, 'a')
    .replace(/"(\d+)"\^\^<[^>]*>/g, '$1')
    .replace(/ at version \d/g, '');

/** The plan before and after a pass, which comes after those that it usually does. */
function change(name, query, kind = 'plain') {
  const end = PASSES.findIndex((pass) => pass.name === name);
  const [before, after] = [end, end + 1].map((count) => {
    const options = { passes: PASSES.slice(0, count) };
    const { planned } = new Execution(archive[kind][QUERIES], `PREFIX : <x:> ${query}`, options);
    return shortened(describePlan(planned.plan, false));
  });
  return before === after ? 'unchanged' : `\n${before}--- becomes\n${after}`;
}

describe('dropEmpty', () => {
  test('drops what has an unknown term', () => {
    expect(
      change(
        'dropEmpty',
        'SELECT * { { ?s :code ?c } UNION { ?s :none ?c } OPTIONAL { ?s :none ?x } }',
      ),
    ).toMatchInlineSnapshot(`
      "
      either
        match ?s :code ?c
      or
        match ?s :none ?c
      optionally
        match ?s :none ?x
      --- becomes
      match ?s :code ?c
      "
    `);
  });
  test('keeps the one group of no rows', () => {
    expect(
      change('dropEmpty', 'SELECT (COUNT(*) AS ?n) { ?s :code ?c ; :none ?x }'),
    ).toMatchInlineSnapshot(`
      "
      match ?s :code ?c
      match ?s :none ?x
      group the rows with COUNT(*) as ?_1
      bind ?n to ?_1
      --- becomes
      join 0 rows of VALUES
      group the rows with COUNT(*) as ?_1
      bind ?n to ?_1
      "
    `);
  });
});

describe('inlineGroups', () => {
  test('runs a group under the row', () => {
    expect(
      change('inlineGroups', 'SELECT * { ?s :code ?c { ?s :name ?n FILTER (?n > "a") } }'),
    ).toMatchInlineSnapshot(`
      "
      match ?s :code ?c
      join a table of ?s ?n, made once from
        match ?s :name ?n
        filter (?n > "a")
      --- becomes
      match ?s :code ?c
      match ?s :name ?n
      filter (?n > "a")
      "
    `);
  });
  test('leaves a group that reads a variable from outside, and a sub-select with a limit', () => {
    for (const group of ['?s :name ?n FILTER (?n > ?c)', 'SELECT ?s { ?s :name ?n } LIMIT 1']) {
      expect(change('inlineGroups', `SELECT * { ?s :code ?c { ${group} } }`)).toBe('unchanged');
    }
  });
});

test('filterBeforeVolatile moves only the filters that read no new value', () => {
  const query = 'SELECT * { ?s :code ?c BIND (RAND() AS ?r) FILTER (?r < 0.5) FILTER (?c > "5") }';
  expect(change('filterBeforeVolatile', query)).toMatchInlineSnapshot(`
    "
    match ?s :code ?c
    take the rows one by one
    bind ?r to RAND()
    filter (?r < "0.5"^^<http://www.w3.org/2001/XMLSchema#decimal>)
    filter (?c > "5")
    --- becomes
    match ?s :code ?c
    filter (?c > "5")
    take the rows one by one
    bind ?r to RAND()
    filter (?r < "0.5"^^<http://www.w3.org/2001/XMLSchema#decimal>)
    "
  `);
});

describe('keepVersionSets', () => {
  const facts = (text) => `GRAPH <urn:vrdf:versions> { ${text} }`;
  test('shifts a set for the version before', () => {
    const query = `SELECT ?g { ${facts('?g prov:wasRevisionOf ?b')} GRAPH ?g { ?s :code ?c } MINUS { GRAPH ?b { ?s :code ?c } } }`;
    expect(change('keepVersionSets', query)).toMatchInlineSnapshot(`
      "
      bind ?g to iri(version) for each of versions_1
      bind ?b to iri(version-1) for each of versions_1
      bind ?g to iri(version) for each of versions_2
      match ?s :code ?c at versions_2
      drop the row if there is a match for
        bind ?b to iri(version) for each of versions_3
        match ?s :code ?c at versions_3
      --- becomes
      keep those of versions_1 where BOUND(iri(version-1))
      match ?s :code ?c at versions_1
      drop the row if there is a match for
        match ?s :code ?c at versions_1-1
      bind ?g to iri(version) for each of versions_1
      bind ?b to iri(version-1) for each of versions_1
      count the row for each of versions_1
      "
    `);
  });
  test('narrows a set by a filter, and reads MAX from it', () => {
    const query = `SELECT (MAX(?i) AS ?last) { GRAPH ?g { ?s :code ?c } ${facts('?g <urn:vrdf:index> ?i')} FILTER (?i < 5) }`;
    expect(change('keepVersionSets', query)).toMatchInlineSnapshot(`
      "
      bind ?g to iri(version) for each of versions_1
      match ?s :code ?c at versions_1
      bind ?g to iri(version) for each of versions_2
      bind ?i to index(version) for each of versions_2
      filter (?i < 5)
      group the rows with MAX(?i) as ?_1
      bind ?last to ?_1
      --- becomes
      match ?s :code ?c at versions_1
      keep those of versions_1 where (index(version) < 5)
      bind ?g to iri(version) for each of versions_1
      bind ?i to index(version) for each of versions_1
      count the row for each of versions_1
      group the rows with MAX(index(version) over versions_1) as ?_1
      bind ?last to ?_1
      "
    `);
  });
  test('lists only one of two versions that are compared', () => {
    const query = `ASK { ${facts('?g prov:wasRevisionOf+ ?h')} GRAPH ?g { ?s :code ?c } GRAPH ?h { ?s :name ?n } }`;
    expect(change('keepVersionSets', query).split('becomes')[1]).toMatchInlineSnapshot(`
      "
      bind ?index_1 to index(version) for each of versions_3
      keep those of versions_4 where (?index_1 > index(version))
      match ?s :code ?c at versions_3
      match ?s :name ?n at versions_4
      bind ?g to iri(version) for each of versions_3
      bind ?h to iri(version) for each of versions_4
      bind ?index_2 to index(version) for each of versions_4
      count the row for each of versions_3
      count the row for each of versions_4
      "
    `);
  });
  test('groups by each version first, if several share a key', () => {
    const query = `SELECT ?k (COUNT(*) AS ?n) { GRAPH ?g { ?s :code ?c } ${facts('?g <urn:vrdf:index> ?i')} } GROUP BY (?i > 0 AS ?k)`;
    expect(change('keepVersionSets', query)).toMatchInlineSnapshot(`
      "
      bind ?g to iri(version) for each of versions_1
      match ?s :code ?c at versions_1
      bind ?g to iri(version) for each of versions_2
      bind ?i to index(version) for each of versions_2
      bind ?k to (?i > 0)
      group the rows by ?k with COUNT(*) as ?_1
      bind ?n to ?_1
      --- becomes
      match ?s :code ?c at versions_1
      group the rows with COUNT(*) as ?partial_3 for each of versions_1
      bind ?k to (index(version) > 0) for each of versions_1
      count the row for each of versions_1
      group the rows by ?k with SUM(?partial_3) as ?_1
      bind ?n to ?_1
      "
    `);
  });
});

describe('lookUpConstants', () => {
  test('lists the terms that a filter allows', () => {
    expect(
      change('lookUpConstants', 'SELECT * { ?s :code ?c FILTER (?c = "1" || ?c IN ("2", "1")) }'),
    ).toMatchInlineSnapshot(`
      "
      match ?s :code ?c
      filter ((?c = "1") || IN(?c, "2", "1"))
      --- becomes
      match ?s :code ?c
      join 2 rows of VALUES ?c
      "
    `);
  });
  test('leaves a number, which has other spellings, and a variable that may be unbound', () => {
    for (const body of [
      '?s :rare ?x FILTER (?x = 1)',
      '?s :code ?c OPTIONAL { ?s :parent ?x } FILTER (?x = :i1)',
    ]) {
      expect(change('lookUpConstants', `SELECT * { ${body} }`)).toBe('unchanged');
    }
  });
});

const BY_EQUALITY = 'SELECT * { ?a :code ?c . ?b :name ?n FILTER (CONCAT("n", ?c) = ?n) }';

test('addJoinKeys gives both sides of an equality one key', () => {
  expect(change('addJoinKeys', BY_EQUALITY)).toMatchInlineSnapshot(`
    "
    match ?a :code ?c
    match ?b :name ?n
    filter (CONCAT("n", ?c) = ?n)
    --- becomes
    match ?a :code ?c
    match ?b :name ?n
    bind ?key_1 to the hash of CONCAT("n", ?c)
    bind ?key_1 to the hash of ?n
    filter (CONCAT("n", ?c) = ?n)
    "
  `);
});

describe('orderJoins', () => {
  test('starts with the smallest pattern, and filters early', () => {
    const query = 'SELECT * { ?s :code ?c OPTIONAL { ?s :name ?n } ?s :rare ?r FILTER (?r > 3) }';
    expect(change('orderJoins', query)).toMatchInlineSnapshot(`
      "
      match ?s :code ?c
      optionally
        match ?s :name ?n
      match ?s :rare ?r
      filter (?r > 3)
      --- becomes
      match ?s :rare ?r
      filter (?r > 3)
      match ?s :code ?c
      optionally
        match ?s :name ?n
      "
    `);
  });
  test('keeps a pattern after the OPTIONAL that may bind its variable', () => {
    expect(
      change('orderJoins', 'SELECT * { ?s :code ?c OPTIONAL { ?s :parent ?p } ?p :rare ?r }'),
    ).toBe('unchanged');
  });
});

test('directPaths starts a walk at its narrow end', () => {
  expect(
    change('directPaths', 'SELECT * { ?x :rare ?r FILTER EXISTS { :i0 ^:parent+ ?x } }'),
  ).toMatchInlineSnapshot(`
    "
    match ?x :rare ?r
    keep the row if there is a match for
      walk ?x :parent+ :i0
    --- becomes
    match ?x :rare ?r
    keep the row if there is a match for
      walk ?x :parent+ :i0 from ?x
    "
  `);
});

describe('dropGraphChecks', () => {
  test('lets a pattern show that its graph exists', () => {
    expect(
      change('dropGraphChecks', 'SELECT * { GRAPH ?g { ?s :code ?c } }', 'graphs'),
    ).toMatchInlineSnapshot(`
      "
      match ?s :code ?c in ?g
      check that the graph has a triple in ?g
      --- becomes
      match ?s :code ?c in ?g
      "
    `);
  });
  test('keeps the check if the pattern is optional', () => {
    expect(
      change('dropGraphChecks', 'SELECT * { GRAPH ?g { OPTIONAL { ?s :code ?c } } }', 'graphs'),
    ).toBe('unchanged');
  });
});

describe('hashJoins', () => {
  test('joins on a key', () => {
    expect(change('hashJoins', BY_EQUALITY)).toMatchInlineSnapshot(`
      "
      match ?a :code ?c
      bind ?key_1 to the hash of CONCAT("n", ?c)
      match ?b :name ?n
      filter (CONCAT("n", ?c) = ?n)
      bind ?key_1 to the hash of ?n
      --- becomes
      match ?a :code ?c
      bind ?key_1 to the hash of CONCAT("n", ?c)
      join a table of ?b ?n ?key_1, made once from
        match ?b :name ?n
        bind ?key_1 to the hash of ?n
      filter (CONCAT("n", ?c) = ?n)
      "
    `);
  });
  test('drops a key where the index joins already', () => {
    expect(
      change('hashJoins', 'SELECT * { ?a :code ?c ; :name ?n FILTER (?c = ?n) }'),
    ).toMatchInlineSnapshot(`
      "
      match ?a :code ?c
      match ?a :name ?n
      filter (?c = ?n)
      bind ?key_1 to the hash of ?c
      bind ?key_1 to the hash of ?n
      --- becomes
      match ?a :code ?c
      match ?a :name ?n
      filter (?c = ?n)
      "
    `);
  });
});

describe('rememberParts', () => {
  test('runs a part that uses nothing of the row once', () => {
    const query =
      'SELECT * { ?a :rare ?r OPTIONAL { ?a :name ?n . ?b :code ?c FILTER (CONTAINS(?c, "x")) } }';
    expect(change('rememberParts', query)).toMatchInlineSnapshot(`
      "
      match ?a :rare ?r
      optionally
        match ?a :name ?n
        match ?b :code ?c
        filter CONTAINS(?c, "x")
      --- becomes
      match ?a :rare ?r
      optionally
        match ?a :name ?n
        join a table of ?b ?c, made once from
          match ?b :code ?c
          filter CONTAINS(?c, "x")
      "
    `);
  });
  test('merges rows before they multiply', () => {
    const query = 'SELECT DISTINCT ?b { ?a :rare ?r ; a ?c . ?b a ?c }';
    expect(change('rememberParts', query)).toMatchInlineSnapshot(`
      "
      match ?a :rare ?r
      match ?a a ?c
      match ?b a ?c
      keep the distinct rows of ?b
      --- becomes
      join a table of ?c, made once from
        match ?a :rare ?r
        match ?a a ?c
        keep the distinct rows of ?c
      match ?b a ?c
      keep the distinct rows of ?b
      "
    `);
  });
  test('runs a part once for each term that many rows share', () => {
    const query =
      'SELECT ?a ?b { ?a :rare ?r ; :parent ?p OPTIONAL { ?b :parent ?p FILTER (STRENDS(STR(?b), "7")) } }';
    expect(change('rememberParts', query)).toMatchInlineSnapshot(`
      "
      match ?a :rare ?r
      match ?a :parent ?p
      optionally
        match ?b :parent ?p
        filter STRENDS(STR(?b), "7")
      --- becomes
      match ?a :rare ?r
      match ?a :parent ?p
      optionally
        join a table of ?b, made once for each ?p from
          match ?b :parent ?p
          filter STRENDS(STR(?b), "7")
      "
    `);
  });
});

describe('dropUnused', () => {
  test('counts the matches that nothing reads', () => {
    expect(
      change('dropUnused', 'SELECT (COUNT(?c) AS ?n) { ?s :rare ?r ; :code ?c BIND (1 AS ?x) }'),
    ).toMatchInlineSnapshot(`
      "
      bind ?x to 1
      match ?s :rare ?r
      match ?s :code ?c
      group the rows with COUNT(?c) as ?_1
      bind ?n to ?_1
      --- becomes
      match ?s :rare ?r
      count ?s :code ?c
      group the rows with COUNT(*) as ?_1
      bind ?n to ?_1
      "
    `);
  });
  test('stops a walk at its first end', () => {
    expect(change('dropUnused', 'SELECT DISTINCT ?b { ?a :parent+ ?b }')).toMatchInlineSnapshot(`
      "
      walk ?a :parent+ ?b
      keep the distinct rows of ?b
      --- becomes
      look for ?a :parent+ ?b
      keep the distinct rows of ?b
      "
    `);
  });
  test('looks for one match if their number does not matter', () => {
    expect(
      change('dropUnused', 'SELECT DISTINCT ?p { ?s ?p ?o OPTIONAL { ?x :rare 1 } }'),
    ).toMatchInlineSnapshot(`
      "
      optionally
        match ?x :rare 1
      match ?s ?p ?o
      keep the distinct rows of ?p
      --- becomes
      take each predicate as ?p
      look for ?s ?p ?o
      keep the distinct rows of ?p
      "
    `);
  });
});

test('streamFirstTable passes on the rows of a sub-select as they come', () => {
  const query = 'SELECT * { { SELECT DISTINCT ?p { ?s :parent ?p } } OPTIONAL { ?p :rare ?r } }';
  expect(change('streamFirstTable', query)).toMatchInlineSnapshot(`
    "
    join a table of ?p, made once from
      match ?s_1 :parent ?p
      keep the distinct rows of ?p
    optionally
      match ?p :rare ?r
    --- becomes
    match ?s_1 :parent ?p
    keep the distinct rows of ?p
    optionally
      match ?p :rare ?r
    "
  `);
});

describe('joinTrees', () => {
  test('walks a small tree and a large one together', () => {
    expect(change('joinTrees', 'SELECT * { ?s :rare ?r ; :code ?c }')).toMatchInlineSnapshot(`
      "
      match ?s :rare ?r
      match ?s :code ?c
      --- becomes
      walk the trees of ?s :rare ?r and ?s :code ?c together
      "
    `);
  });
  test('leaves two of like size', () => {
    expect(change('joinTrees', 'SELECT * { ?s :name ?n ; :code ?c }')).toBe('unchanged');
  });
});
