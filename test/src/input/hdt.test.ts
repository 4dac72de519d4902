import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { Random } from '../../../datasets/random.js';
import { Collector } from '../../../src/builder/scan/collector.js';
import { HdtCopier } from '../../../src/builder/scan/read-hdt.js';
import { VrdfError } from '../../../src/common/errors.js';
import { BlankNodes } from '../../../src/input/document/blank-nodes/blank-nodes.js';
import { FaultLog } from '../../../src/input/document/fault-log.js';
import { withHdtFile } from '../../../src/input/document/syntax/hdt/hdt-file.js';
import { readTerm } from '../../../src/terms/term-reader.js';
import { build, contentsOf, refusalOf, versionsOf } from '../../support/archives.js';
import { folderWith, linesOf, triple } from '../../support/files.js';
import { hdtOf } from '../../support/hdt.js';
import { stepsOf } from '../../support/histories.js';
import { runs, SEED, THOROUGH } from '../../support/runs.js';
import { range } from '../../support/structures.js';
import { onThisThread } from '../../support/this-thread.js';

const [sample, text, empty] = ['sample.hdt', 'sample.nt', 'empty.hdt'].map((name) =>
  readFileSync(`test/fixtures/hdt/${name}`),
);
const withObject = (object, options) => ({ 'a.hdt': hdtOf([['ex:s', 'ex:p', object]], options) });

test("hdt-cpp's file gives the triples of its source, whatever it is called and however it is packed", async () => {
  const expected = await versionsOf({ 'a.nt': text });
  expect(expected[0].length).toBeGreaterThan(40);
  for (const [name, bytes] of [
    ['a.hdt', sample],
    ['a.nt', sample],
    ['dump', sample],
    ['a.hdt.gz', gzipSync(sample)],
    ['a.hdt', text],
  ]) {
    expect(await versionsOf({ [name]: bytes }, { inputs: [name] }), name).toEqual(expected);
  }
});

test('a folder has one file per version; indexes are passed over, and a version may be empty', async () => {
  const built = await build({
    '1.hdt': sample,
    '1.hdt.index.v1-1': '$HDT\x05<index>',
    '2.hdt': empty,
    '3.hdt': hdtOf([]),
    '4.nt': text,
  });
  expect(stepsOf(built)).toMatch(/^\+(\d+)-0 \+0-\1 \+0-0 \+\1-0$/);
  expect(built.warnings).toEqual([expect.stringContaining('no triple holds in 2 versions')]);
  expect(await refusalOf({ index: '$HDT\x05<index>' }, { inputs: ['index'] })).toMatch(
    /Give the HDT file itself/,
  );
});

test.each([
  ['"a\\nb"', '"a\\\\nb"'],
  ['"say "x"@en\n"@EN--rtl', '"say \\"x\\"@en\\n"@en--rtl'],
  ['"1"^^ex:t', '"1"^^<ex:t>'],
  ['"a"^^<http://www.w3.org/2001/XMLSchema#string>', '"a"'],
  ['_:a:b', '_:hex-0061003A0062'],
  ['_:a.', '_:hex-0061002E'],
])('the stored term %j is %s', async (stored, canonical) => {
  expect(await versionsOf(withObject(stored))).toEqual([[triple(canonical)]]);
});

test('a faulty term is named, and a lenient build repairs it or skips its triples', async () => {
  const files = {
    'a.hdt': hdtOf([
      ['ex:s', 'ex:p', 'ex:a b'],
      ['"s"', 'ex:p', 'ex:o'],
      ['ex:s', '_:p', 'ex:o'],
      ['ex:s', 'ex:p', '"cut'],
    ]),
  };
  expect(await refusalOf(withObject('ex:\\u0041'))).toMatch(
    /a\.hdt: illegal character.*'ex:\\u0041'.*--lenient/,
  );
  const { archive } = await build(files, { lenient: true });
  expect([contentsOf(archive), archive.versions[0].faults]).toEqual([
    [[triple('<ex:a%20b>')]],
    {
      repaired: { 'space in an IRI': 1 },
      skipped: { 'bad predicate': 1, 'bad subject': 1, 'unclosed literal': 1 },
    },
  ]);
});

test('relative IRIs are resolved as in any syntax', async () => {
  expect(await versionsOf(withObject('"1"^^<#t>'), { base: 'http://example.org/a' })).toEqual([
    [triple('"1"^^<http://example.org/a#t>')],
  ]);
  expect((await build(withObject('o'))).warnings).toEqual([expect.stringContaining('Pass --base')]);
});

test('blank nodes can be relabelled', async () => {
  const files = Object.fromEntries(
    ['x', 'y'].map((label, i) => [`${i + 1}.hdt`, withObject(`_:${label}`)['a.hdt']]),
  );
  expect(stepsOf(await build(files, { relabel: true }))).toBe('+1-0 +0-0');
});

const random = new Random(SEED);
const triplesOf = (count) =>
  range(count).map((i) => [
    `ex:n${random.below(count / 4)}`,
    `ex:p${i % 3}`,
    i % 2 ? `"${i} é"` : `ex:n${i}`,
  ]);
const linesFor = (triples) =>
  triples
    .map((terms) => `${terms.map((term) => (term[0] === '"' ? term : `<${term}>`)).join(' ')} .`)
    .sort();

test.each([
  { order: 'pos', blockSize: 1 },
  { order: 'osp', width: 31 },
  { order: 'sop', width: 37 },
  { width: 64, blockSize: 200 },
])('a file written with %j is read', async (options) => {
  const triples = triplesOf(300);
  expect(await versionsOf({ 'a.hdt': hdtOf(triples, options) })).toEqual([linesFor(triples)]);
});

test.runIf(THOROUGH)(
  'a file with more terms than the tables hold, and a long one, is read whole',
  async () => {
    const triples = [...triplesOf(100_000), ['ex:s', 'ex:p', `"${'x'.repeat(600_000)}"`]];
    const spill = vi.spyOn(Collector.prototype, 'spill');
    const [lines] = await onThisThread(() =>
      versionsOf({ 'a.hdt': hdtOf(triples, { width: 24 }) }, { memory: '64M' }),
    );
    expect(lines.join()).toBe(linesFor(triples).join());
    expect(spill.mock.calls.length).toBeGreaterThan(2);
  },
);

test('the shares of workers add up to all triples, wherever they are cut', async () => {
  await withHdtFile({ origin: {} }, [sample], join(folderWith(), 'scratch'), undefined, (file) => {
    const read = (...share) => [...file.triples(share).read(new Int32Array(300))];
    expect(read(0, 1)).toHaveLength(3 * linesOf(text.toString()).length);
    for (const cut of range(60)) {
      expect([...read(0, cut / 59), ...read(cut / 59, 1)]).toEqual(read(0, 1));
    }
  });
});

test('other variants are named', async () => {
  expect(await refusalOf(withObject('ex:o', { dictionary: 'dictionaryMult' }))).toMatch(
    /unsupported: it has 'dictionaryMult'.*hdt2rdf/,
  );
});

describe('fuzz', () => {
  const numRuns = runs(3000);
  const path = join(folderWith(), 'scratch');
  const collector = new Collector(undefined, 2 ** 22);
  const read = (bytes, lenient) => {
    const faults = new FaultLog('a.hdt', lenient);
    collector.kernel.calls.clear();
    return withHdtFile({ origin: {} }, [bytes], path, faults, (file) =>
      new HdtCopier(file, collector, new BlankNodes('', false), faults, (iri) => `ex:${iri}`).copy({
        holds: true,
        events: [0, 0],
      }),
    ).then(
      () =>
        range(collector.kernel.calls.spellingCount.value).map((i) =>
          collector.kernel.textOf(i + 1),
        ),
      (error) => (error instanceof VrdfError ? error.message : Promise.reject(error)),
    );
  };

  test('every changed byte and every cut is refused', async () => {
    const bytes = hdtOf(triplesOf(20));
    for (let at = 0; at < bytes.length; at++) {
      const changed = Buffer.from(bytes);
      changed[at] ^= 1 << random.below(8);
      expect(await read(changed, true), `byte ${at}`).toMatch(/damaged/);
      expect(await read(bytes.subarray(0, at), true), `cut at ${at}`).toMatch(/cut short/);
    }
  });

  test('a forgery with right checksums is refused, or gives only canonical terms', async () => {
    const triples = triplesOf(24);
    const outcomes = { read: 0, refused: 0 };
    for (let run = 0; run < numRuns; run++) {
      const forge = (bytes) => {
        if (random.below(20) > 0) return bytes;
        const noise = random.pick([
          [],
          [random.below(256)],
          [random.below(256)],
          [0],
          [0x7f, 0x7f, 0x7f, 0x7f, 0xff],
        ]);
        return bytes.toSpliced(
          random.below(bytes.length),
          random.pick([1, 1, noise.length]),
          ...noise,
        );
      };
      const outcome = await read(hdtOf(triples, { blockSize: 4, forge }), run % 2 === 0);
      outcomes[Array.isArray(outcome) ? 'read' : 'refused']++;
      if (Array.isArray(outcome)) expect(outcome.map((term) => readTerm(term))).toEqual(outcome);
    }
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(numRuns / 10);
  });
});
