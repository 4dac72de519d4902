/** XPath's names for the functions that SPARQL has keywords for. Queries written for Jena use them. */

import { type Call, call, type Expression } from './algebra.js';
import { badQuery } from './bad-query.js';

export const XPATH = 'http://www.w3.org/2005/xpath-functions#';

type Alias = readonly [name: string, least: number, most?: number];

const ALIASES = new Map<string, Alias>([
  ['string-length', ['strlen', 1]],
  ['substring', ['substr', 2, 3]],
  ['upper-case', ['ucase', 1]],
  ['lower-case', ['lcase', 1]],
  ['starts-with', ['strstarts', 2]],
  ['ends-with', ['strends', 2]],
  ['contains', ['contains', 2]],
  ['substring-before', ['strbefore', 2]],
  ['substring-after', ['strafter', 2]],
  ['encode-for-uri', ['encode_for_uri', 1]],
  ['concat', ['concat', 0, Number.POSITIVE_INFINITY]],
  ['matches', ['regex', 2, 3]],
  ['replace', ['replace', 3, 4]],
  ['not', ['!', 1]],
  ['abs', ['abs', 1]],
  ['round', ['round', 1]],
  ['ceiling', ['ceil', 1]],
  ['floor', ['floor', 1]],
  ...Object.entries({
    dateTime: ['year', 'month', 'day', 'hours', 'minutes', 'seconds', 'timezone'],
    date: ['year', 'month', 'day', 'timezone'],
    time: ['hours', 'minutes', 'seconds', 'timezone'],
  }).flatMap(([type, fields]) =>
    fields.map((field): [string, Alias] => [`${field}-from-${type}`, [field, 1]]),
  ),
]);

/** The call of an operator or a function, under SPARQL's name if it has one. */
export function callOf(name: string, args: readonly Expression[]): Call {
  const alias = name.startsWith(XPATH) && ALIASES.get(name.slice(XPATH.length));
  if (!alias) return { type: 'call', name, args };
  const [keyword, least, most = least] = alias;
  if (args.length < least || args.length > most) {
    const count = least === most ? `${least}` : `${least} or ${most}`;
    throw badQuery(`the function <${name}> takes ${count} argument${most > 1 ? 's' : ''}.`);
  }
  // Unlike CONCAT, XPath's function takes numbers and dates too.
  return {
    type: 'call',
    name: keyword,
    args: keyword === 'concat' ? args.map((own) => call('str', own)) : args,
  };
}
