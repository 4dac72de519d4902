/** Random queries against Oxigraph, which is given each version on its own, and against vrdf with fewer passes. */

import { setFlagsFromString } from 'node:v8';
import oxigraph from 'oxigraph';
import { expect, test } from 'vitest';
import { Random } from '../../../datasets/random.js';
import { PASSES } from '../../../src/sparql/plan/passes/index.js';
import { factory, toRdfjs } from '../../../src/terms/to-rdfjs.js';
import { build, spell } from '../../support/archives.js';
import { QueryMaker, randomHistory, VARIABLES } from '../../support/random-queries.js';
import { runs, SEED } from '../../support/runs.js';
import { answerOf, rowsWith, rowText } from '../../support/sparql.js';
import { range } from '../../support/structures.js';
import { LAYER_PAIRS } from '../../support/variants.js';

// Node 20 can crash where it has inlined a call to Oxigraph's WebAssembly.
setFlagsFromString('--no-turbo-inline-js-wasm-calls');

const HISTORIES = runs(24);

function ask(store, query) {
  return store
    .query(query)
    .map((row) =>
      Object.fromEntries(
        [...row]
          .filter(([name]) => name[0] !== 'x')
          .map(([name, term]) => [name, toRdfjs(term.toString())]),
      ),
    );
}

function valuesOf(rows, names) {
  const cells = rows.map(
    (row) =>
      `(${names.map((name) => (row[name.slice(1)] ? spell(row[name.slice(1)]) : 'UNDEF')).join(' ')})`,
  );
  return `{ VALUES (${names.join(' ')}) { ${cells.join(' ')} } }`;
}

test.each([
  ['without named graphs', false, 'GRAPH'],
  ['with named graphs', true, 'SERVICE'],
])('%s, at one version and over all', async (_, hasGraphs, keyword) => {
  const counts = { queries: 0, withRows: 0 };
  const differences = [];
  for (const round of range(HISTORIES)) {
    const random = new Random(SEED + round);
    const switches = new Random(SEED - round);
    const texts = randomHistory(random, hasGraphs);
    const { archive } = await build(
      Object.fromEntries(texts.map((text, i) => [`${i + 1}.trig`, text])),
      LAYER_PAIRS[round % LAYER_PAIRS.length],
    );
    const stores = texts.map((text) => {
      const store = new oxigraph.Store();
      store.load(text, { format: 'application/trig' });
      return store;
    });
    const check = async (query, expected, options) => {
      const [own, other] = [await answerOf(archive, query, options), expected].map((rows) =>
        rows.map(rowText).sort(),
      );
      const some = PASSES.filter(() => switches.below(3) > 0);
      for (const passes of [[], some]) {
        const names = passes.map(({ name }) => name).join(' ');
        expect(rowsWith(passes, archive, query, options), `${query} with: ${names}`).toEqual(own);
      }
      counts.queries++;
      if (other.length > 0) counts.withRows++;
      if (own.join('\n') === other.join('\n')) return;
      differences.push({
        round,
        query,
        options,
        extra: own.filter((row) => !other.includes(row)).slice(0, 3),
        missing: other.filter((row) => !own.includes(row)).slice(0, 3),
        sizes: [own.length, other.length],
      });
    };
    const inAllVersions = (query) =>
      stores.flatMap((store, version) =>
        ask(store, query).map((row) => ({ ...row, g: factory.namedNode(`version:${version}`) })),
      );
    for (let turn = 0; turn < 25; turn++) {
      const seed = random.below(2 ** 30);
      const names = ['?g', ...VARIABLES.slice(0, 2)];
      const [own, other] = [false, true].map((forOxigraph) => {
        const choices = new Random(seed);
        const maker = new QueryMaker(choices, hasGraphs ? ['<ex:g>', '?h', '?h'] : [], forOxigraph);
        const body = maker.group(choices.below(4));
        const query = choices.below(2) ? `SELECT * ${body}` : maker.select(body);
        const outer = maker.select('$BODY', names);
        return { body, query, around: (inner) => outer.replace('$BODY', () => inner) };
      });
      const at = random.below(texts.length);
      await check(own.query, ask(stores[at], other.query), { at });
      await check(`SELECT * { ${keyword} ?g { ${own.query} } }`, inAllVersions(other.query));
      // What stands outside the versions is checked on Oxigraph's rows for them.
      const rows = inAllVersions(`SELECT * ${other.body}`);
      if (rows.length > 300) continue;
      await check(
        own.around(`{ ${keyword} ?g ${own.body} }`),
        ask(stores[0], other.around(valuesOf(rows, names))),
      );
    }
  }
  expect(
    differences.sort((a, b) => a.query.length - b.query.length).slice(0, 6),
    `${differences.length} of ${counts.queries}`,
  ).toEqual([]);
  expect(counts.withRows).toBeGreaterThan(counts.queries / 2);
});
