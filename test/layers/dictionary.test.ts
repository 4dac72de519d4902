import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../datasets/random.js';
import { Dictionary, OBJECT, PREDICATE, SUBJECT } from '../../layers/dictionary/dictionary.js';
import { FrontCoder } from '../../layers/dictionary/front-coder.js';
import { Groups } from '../../layers/dictionary/groups.js';
import { hashOfTerm, writeTermIndex } from '../../layers/dictionary/term-index.js';
import { sampleEntries, writeDictionaryHead, writePage } from '../../layers/dictionary/write.js';
import { ByteList } from '../../succinct/buffers/byte-list.js';
import { ByteReader, toBytes } from '../../succinct/buffers/bytes.js';
import { PhraseBook } from '../../succinct/phrases/phrase-book.js';
import { BYTE_PHRASES, subsetOf } from '../../succinct/phrases/phrase-set.js';
import { PhraseWriter } from '../../succinct/phrases/phrase-writer.js';
import { trainPhrases } from '../../succinct/phrases/train.js';
import { runs } from '../support/runs.js';
import { range, saved } from '../support/structures.js';

function bytesOf(text) {
  const list = new ByteList();
  list.setText(text);
  return list;
}

const byBytes = (terms) => terms.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));

function make(
  sections,
  { bucketSize = 16, sampleBytes = 2 ** 20, breadth = 1, prunings = 1, indexed = false } = {},
) {
  const pages = [];
  sections.forEach((terms, section) => {
    const coder = new FrontCoder(bucketSize, (entries, count) =>
      pages.push({ section, terms: count, entries: entries.slice() }),
    );
    for (const term of terms) coder.add(bytesOf(term));
    coder.endPage();
  });
  const all = Buffer.concat(pages.map((page) => page.entries));
  const sample = sampleEntries(
    (at, length) => all.subarray(at, at + length),
    all.length,
    sampleBytes,
  );
  const writer = new PhraseWriter(
    trainPhrases(sample, 1, { minUses: 2, prunings, breadth }),
    breadth,
  );
  const book = saved(
    (out) => writer.writeBook(out),
    (from) => new PhraseBook(from),
  );
  const written = pages.map((page) =>
    toBytes((out) => writePage(out, page.entries, bucketSize, writer)),
  );
  const hashOf = (text) => hashOfTerm(bytesOf(text).data, 0, Buffer.byteLength(text));
  const index = toBytes((out) =>
    writeTermIndex(
      out,
      sections.map((terms) => Int32Array.from(terms, hashOf)),
    ),
  );
  const { loaded, bytes } = saved(
    (out) => {
      writeDictionaryHead(
        out,
        bucketSize,
        pages.map((page, i) => ({ ...page, bytes: written[i].length })),
      );
      for (const page of written) out.raw(page);
    },
    (from) => new Dictionary(from, book.loaded, indexed ? new ByteReader(index.buffer) : undefined),
  );
  return {
    dictionary: loaded,
    bytes: bytes + book.bytes,
    frontCoded: all.length,
    pages: pages.length,
  };
}

const textOf = (dictionary, key) => dictionary.terms.textOf(key);

const piece = fc.constantFrom(
  'a',
  'b',
  'ab',
  'é',
  'è',
  '😀',
  '\uFFFD',
  'http://example.org/',
  'z'.repeat(70),
);
const term = fc.array(piece, { minLength: 1, maxLength: 8 }).map((pieces) => pieces.join(''));

test('terms are found both ways, in their own roles only', () => {
  const options = fc.record({
    bucketSize: fc.constantFrom(1, 3, 16),
    breadth: fc.constantFrom(1, 2, 255),
    prunings: fc.nat(2),
    indexed: fc.boolean(),
  });
  const placed = fc.uniqueArray(fc.tuple(term, fc.nat(4)), {
    selector: ([text]) => text,
    maxLength: 150,
    size: 'max',
  });
  fc.assert(
    fc.property(placed, options, (terms, chosen) => {
      const sections = range(4).map((section) =>
        byBytes(terms.flatMap(([text, place]) => (place === section ? [text] : []))),
      );
      const { dictionary } = make(sections, chosen);
      expect(range(dictionary.size).map((key) => textOf(dictionary, key))).toEqual(sections.flat());
      const [shared, subjects, objects, predicates] = sections;
      for (const [role, own] of [
        [SUBJECT, [...shared, ...subjects]],
        [OBJECT, [...shared, ...objects]],
        [PREDICATE, predicates],
      ]) {
        const keys = terms.map(([text]) => dictionary.find(role, text));
        expect(keys.map((key) => (key < 0 ? key : dictionary.idOf(role, key)))).toEqual(
          terms.map(([text]) => own.indexOf(text)),
        );
        expect(own.map((_, id) => textOf(dictionary, dictionary.keyOf(role, id)))).toEqual(own);
      }
    }),
    { numRuns: runs(240) },
  );
});

test('many pages, phrases from a sample, and terms larger than a bucket may be', () => {
  const random = new Random(2);
  const words = range(300).map((i) => (i * 7919).toString(36));
  const sentences = range(12_000).map(
    (i) =>
      `"${range(14)
        .map(() => random.pick(words))
        .join(' ')} ${i}"@en`,
  );
  const terms = byBytes([...sentences, ...range(3).map((i) => `"${'long '.repeat(300_000)}${i}"`)]);
  const { dictionary, pages } = make([[], [], terms, []], { sampleBytes: 2 ** 17 });
  expect(pages).toBeGreaterThan(4);
  expect(terms.filter((text, key) => textOf(dictionary, key) !== text)).toEqual([]);
  expect(
    terms.filter((text, key) => key % 7 === 0 && dictionary.find(OBJECT, text) !== key),
  ).toEqual([]);
  const { bytes, frontCoded } = make([[], [], byBytes(sentences), []]);
  expect(bytes).toBeLessThan(frontCoded / 3);
});

test('terms stay right while the kernel outgrows its memory, and then clears it', () => {
  const start = 'x'.repeat(30_000);
  const termAt = (key) => `"${start}${String(key).padStart(4, '0')}"`;
  const { dictionary } = make([[], [], range(3000).map(termAt), []], { sampleBytes: 2 ** 16 });
  const random = new Random(5);
  const keys = range(12_000).map(() => random.below(3000));
  expect(keys.filter((key) => textOf(dictionary, key) !== termAt(key))).toEqual([]);
  expect(keys.slice(0, 500).filter((key) => dictionary.find(OBJECT, termAt(key)) !== key)).toEqual(
    [],
  );
});

test('half of a surrogate pair is not the character that replaces it', () => {
  const { dictionary } = make([[], [], ['"\uFFFD"'], []]);
  expect(['"\uFFFD"', '"\uD800"'].map((text) => dictionary.find(OBJECT, text))).toEqual([0, -1]);
});

test.each([
  [0, 4],
  [33, 4],
])('a page that claims %i terms in %i bytes is refused', (terms, bytes) => {
  const head = toBytes((out) => {
    for (const value of [16, 1, terms, bytes, ...Array(20).fill(0)]) out.uint(value);
  });
  expect(() => new Groups(new ByteReader(head.slice().buffer), 1)).toThrow('wrong number of terms');
});

test('a subset of phrases keeps the single bytes, and no other that was not asked for', () => {
  const count = BYTE_PHRASES + 2;
  const phrases = {
    text: Uint8Array.from(range(count)),
    starts: Int32Array.from(range(count + 1)),
    opens: new Uint8Array(count),
    bits: Float32Array.from(range(count)),
  };
  const { bits } = subsetOf(phrases, (phrase) => phrase === count - 1);
  expect([...bits]).toEqual([...range(BYTE_PHRASES), count - 1]);
});
