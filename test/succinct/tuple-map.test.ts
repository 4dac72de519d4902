import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TupleMap } from '../../succinct/buffers/tuple-map.js';
import { runs } from '../support/runs.js';

const ITEM = fc.oneof(fc.integer({ min: -2, max: 3 }), fc.integer());

test.each([0, 1, 3])('tuples of width %d are numbered as a Map would number them', (width) => {
  const rows = fc.array(fc.array(ITEM, { minLength: width, maxLength: width }), {
    maxLength: 300,
    size: 'max',
  });
  const columnsOf = (tuples) =>
    Array.from({ length: width }, (_, i) => Int32Array.from(tuples, (own) => own[i]));
  const property = fc.property(rows, rows, (added, sought) => {
    const texts = [...new Set(added.map(String))];
    const map = new TupleMap(width);
    const [numbers, found] = [new Int32Array(added.length), new Int32Array(sought.length)];
    map.addRows(columnsOf(added), added.length, numbers);
    map.findRows(columnsOf(sought), sought.length, found);
    expect([...numbers, ...found]).toEqual(
      [...added, ...sought].map((own) => texts.indexOf(String(own))),
    );
    for (const [i, tuple] of added.entries()) {
      map.key.set(tuple);
      expect([map.find(), map.add(), map.size]).toEqual([numbers[i], numbers[i], texts.length]);
    }
  });
  fc.assert(property, { numRuns: runs(80) });
});
