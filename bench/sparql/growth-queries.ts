/**
 * Synthetic data of any size, and random queries on it. Each query is made of the parts that people write,
 * and joins them on what the data has: keys, computed keys, a tree, and classes that grow with it.
 */

import type { Random } from '../../datasets/random.js';

/** Each item has a class, a code, a name, a number, a team of about ten, a friend and a parent; some cite a code. */
export function itemsAsTurtle(count: number, random: Random): string {
  const items = Array.from({ length: count }, (_, i) => {
    const cites = i % 2 === 0 ? `; :cites "${random.below(count)}"` : '';
    return `:i${i} a :C${i % 3} ; :code "${i}" ; :name "Item ${i}"@en ; :number ${i} ; :team :t${Math.floor(i / 10)} ;
      :friend :i${random.below(count)} ; :parent :i${Math.floor(i / 8)} ${cites} .`;
  });
  return `PREFIX : <x:>\n${items.join('\n')}`;
}

/** `$a` is an item that the query has already, and `$b` a new one. `$x` and `$y` are new values. */
const LINKS = [
  '$a :friend $b .',
  '$b :friend $a .',
  '$a :team $x . $b :team $x .',
  '$a :cites $x . $b :code $x .',
  '$a :parent+ $b .',
  '$b :parent* $a . $b :cites "7" .',
  '$a :friend/:parent $b .',
  '$a :code $x BIND (IRI(CONCAT("x:i", $x)) AS $b) $b a :C1 .',
  '$a :number $x . $b :number $y FILTER ($x + 1 = $y)',
  '$a :cites $x . $b :name $y FILTER (CONCAT("item ", $x) = LCASE(STR($y)))',
  '$a a $c . $b a $c . $a :cites $x . $b :code $y FILTER ($x = $y)',
  '$a :friend $x . $b a :C0 FILTER ($x = $b)',
  '{ $a :name $x BIND (UCASE($x) AS $c) } { $b :name $y BIND (UCASE($y) AS $c) }',
  '$a :number $x { SELECT $b ($y * 1 AS $x) { $b :number $y } }',
  '{ SELECT $a (SAMPLE($x) AS $b) { $x :parent $a } GROUP BY $a }',
  '{ $a :friend $b } UNION { $b :parent $a }',
];

/** These add no item that later parts could use. */
const TESTS = [
  'FILTER NOT EXISTS { $b :cites $x FILTER (CONTAINS($x, "x")) }',
  'FILTER EXISTS { $a a $c . $b a $c FILTER ($a != $b) }',
  'FILTER NOT EXISTS { $a a $c . $b a $c ; :name $x FILTER (STRENDS($x, "x")) }',
  'FILTER EXISTS { :i0 ^:parent+ $a }',
  'FILTER EXISTS { $a :parent* :i1 }',
  'OPTIONAL { $a :cites $x } MINUS { $b :code $x }',
  'OPTIONAL { $b :name $x FILTER (STR($x) = "Item 3") }',
  'OPTIONAL { $a a $c . $b a $c ; :number $x FILTER ($x < 2) }',
  'MINUS { $b :cites $x }',
  'MINUS { $b a :C1 . $b :friend $a }',
  '{ SELECT (MAX($x) AS $y) { $b :number $x } }',
  '$a a $c { SELECT $c (COUNT(*) AS $y) { $b a $c } GROUP BY $c }',
  '{ $b :number $x FILTER ($x < 2) } UNION { $b :code "3" }',
];

const FORMS = [
  'SELECT * { # }',
  'SELECT DISTINCT ?a0 { # }',
  'SELECT (COUNT(*) AS ?n) { # }',
  'SELECT ?a0 (COUNT(*) AS ?n) { # } GROUP BY ?a0 ORDER BY DESC(?n) LIMIT 10',
];

/** Their joins are large, but their answers are not. */
const WIDE = [
  'SELECT DISTINCT ?a0 { # ?a0 a ?c . ?w a ?c ; :name ?wn }',
  'SELECT (COUNT(*) AS ?n) { # ?a0 a ?c . ?w a ?c ; :cites ?wn }',
];

export function randomQuery(random: Random): string {
  const items = ['?a0'];
  const parts = [random.pick(['?a0 a :C0 .', '?a0 :code ?code .', '?a0 :cites ?cited .'])];
  for (let part = 1, count = 1 + random.below(3); part <= count; part++) {
    const isLink = random.below(3) > 0;
    const old = random.pick(items);
    const text = random
      .pick(isLink ? LINKS : TESTS)
      .replace(/\$(\w)/g, (_, name) => (name === 'a' ? old : `?${name}${part}`));
    const keyword = isLink
      ? random.pick(['', '', '', 'OPTIONAL', 'MINUS', 'FILTER EXISTS', 'FILTER NOT EXISTS'])
      : '';
    parts.push(keyword ? `${keyword} { ${text} }` : text);
    if (isLink && !keyword) items.push(`?b${part}`);
  }
  const form = random.pick(random.below(8) === 0 ? WIDE : FORMS);
  return `PREFIX : <x:> ${form.replace('#', () => parts.join(' '))}`;
}
