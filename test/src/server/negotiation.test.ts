import { expect, test } from 'vitest';
import { preferred } from '../../../src/server/negotiation.js';

test.each([
  ['*/*', 'text/turtle'],
  ['*/*, TEXT/CSV', 'text/csv'],
  ['application/json, text/csv', 'application/json'],
  ['text/*;q=0.5, application/json;q=0.4', 'text/turtle'],
  ['*/*, text/turtle;q=0', 'text/csv'],
  ['text/csv; charset=UTF-8', 'text/csv'],
  ['text/csv; charset=latin1', undefined],
  ['image/png', undefined],
])('Accept: %s gives %s', (header, type) => {
  expect(preferred(header, ['text/turtle', 'text/csv', 'application/json'])).toBe(type);
});

test.each([
  ['gzip, deflate, br', 'br'],
  ['gzip, br;q=0.5', 'gzip'],
  ['*, br;q=0', 'gzip'],
  ['', undefined],
])('Accept-Encoding: %s gives %s', (header, coding) => {
  expect(preferred(header, ['br', 'gzip'], false)).toBe(coding);
});
