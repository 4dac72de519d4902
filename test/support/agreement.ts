import { expect } from 'vitest';
import { lineOf } from './archives.js';

/** Checks rows, count and one page of a query against the model's rows. */
export function expectAnswer(query, format, expected, page) {
  const all = query(undefined);
  const rows = Array.from(all, format);
  expect(rows.toSorted().join('\n')).toBe(expected.toSorted().join('\n'));
  const paged = query(page);
  expect(Array.from(paged, format)).toEqual(rows.slice(page.offset, page.offset + page.limit));
  expect([all.count(), paged.count()]).toEqual([rows.length, rows.length]);
}

const diffLine = ({ quad, added }) => `${added ? 'A' : 'D'} ${lineOf(quad)}`;
export const verLine = ({ quad, versions }) => `${lineOf(quad)} # ${versions.join(' ')}`;

export function expectAgreement(archive, model, pattern, from, to, page) {
  expectAnswer((p) => archive.mat(pattern, to, p), lineOf, model.mat(pattern, to), page);
  expectAnswer(
    (p) => archive.diff(pattern, from, to, p),
    diffLine,
    model.diff(pattern, from, to),
    page,
  );
  expectAnswer((p) => archive.ver(pattern, p), verLine, model.ver(pattern), page);
}
