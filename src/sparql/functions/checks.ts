/** What can be found wrong with a call before any row comes. */

import { printable, quote } from '../../common/errors.js';
import { type Call, constant } from '../syntax/algebra.js';
import { badQuery } from '../syntax/bad-query.js';
import { stringOf } from '../values/value.js';
import { FORMS } from './forms.js';
import { regexOf } from './regex/regex.js';
import { FUNCTIONS, IRI_FUNCTIONS } from './registry.js';

/** In SPARQL, an invalid pattern only makes each call an error, and the query still runs. */
function checkPattern({ name, args }: Call, warnings: Set<string>): void {
  const pattern = args[1];
  const flags = args.at(name === 'regex' ? 2 : 3) ?? constant(stringOf('').term);
  if (pattern.type !== 'term' || flags.type !== 'term') return;
  if (regexOf(pattern.term.value, flags.term.value)) return;
  warnings.add(
    `${name.toUpperCase()} never gives a value: ${quote(pattern.term.value)} is not a regular expression that vrdf reads, or its flags are not among s, m, i, x and q.`,
  );
}

export function checkCall(call: Call, warnings: Set<string>): void {
  const { name, args } = call;
  if (name !== 'bound' && !Object.hasOwn(FORMS, name) && !Object.hasOwn(FUNCTIONS, name)) {
    throw badQuery(
      `the function <${printable(name)}> is unknown. vrdf has those of SPARQL, also by their XPath names, XPath's parts of a duration, Jena's afn:localname and afn:namespace, and casts to XSD's strings, booleans, numbers, dates, times and durations.`,
    );
  }
  if (Object.hasOwn(IRI_FUNCTIONS, name) && args.length !== 1) {
    throw badQuery(`the function <${name}> takes one argument.`);
  }
  if (name === 'regex' || name === 'replace') checkPattern(call, warnings);
}
