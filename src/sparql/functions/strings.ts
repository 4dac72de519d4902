/** SPARQL's functions on strings. Lengths and positions count code points. */

import { factory } from '../../terms/to-rdfjs.js';
import { integerOf } from '../values/numbers.js';
import {
  booleanOf,
  isNumeric,
  isText,
  type Maybe,
  STRING,
  stringOf,
  TAGGED,
  Value,
} from '../values/value.js';
import { regexOf, replaceAll } from './regex/regex.js';

const SURROGATE = /[\ud800-\udfff]/;

/** A text with the language and the direction of `model`. */
function like(model: Value, text: string): Value {
  if (model.kind === STRING) return stringOf(text);
  const { language, direction } = model.literal;
  return new Value(TAGGED, factory.literal(text, direction ? { language, direction } : language));
}

function sameTag({ literal: a }: Value, { literal: b }: Value): boolean {
  return a.language === b.language && (a.direction || '') === (b.direction || '');
}

function onText(apply: (text: string, value: Value) => Value): (value: Value) => Maybe {
  return (value) => (isText(value) ? apply(value.text, value) : undefined);
}

function onCompatible(
  apply: (text: string, sought: string, value: Value) => Value,
): (a: Value, b: Value) => Maybe {
  return (a, b) =>
    isText(a) && (b.kind === STRING || (b.kind === TAGGED && sameTag(a, b)))
      ? apply(a.text, b.text, a)
      : undefined;
}

function areStrings(...values: Maybe[]): boolean {
  return values.every((value) => value === undefined || value.kind === STRING);
}

function substr(value: Value, start: Value, length?: Value): Maybe {
  if (!isText(value) || !isNumeric(start) || (length && !isNumeric(length))) return undefined;
  const first = Math.round(start.number) - 1;
  const end = length ? first + Math.round(length.number) : Number.POSITIVE_INFINITY;
  if (!(end > Math.max(0, first))) return like(value, '');
  const { text } = value;
  return like(
    value,
    SURROGATE.test(text)
      ? [...text].slice(Math.max(0, first), end).join('')
      : text.slice(Math.max(0, first), end),
  );
}

export const STRING_FUNCTIONS = {
  strlen: onText((text) => integerOf(SURROGATE.test(text) ? [...text].length : text.length)),
  substr,
  ucase: onText((text, value) => like(value, text.toUpperCase())),
  lcase: onText((text, value) => like(value, text.toLowerCase())),
  strstarts: onCompatible((text, sought) => booleanOf(text.startsWith(sought))),
  strends: onCompatible((text, sought) => booleanOf(text.endsWith(sought))),
  contains: onCompatible((text, sought) => booleanOf(text.includes(sought))),
  strbefore: onCompatible((text, sought, value) => {
    const at = text.indexOf(sought);
    return at < 0 ? stringOf('') : like(value, text.slice(0, at));
  }),
  strafter: onCompatible((text, sought, value) => {
    const at = text.indexOf(sought);
    return at < 0 ? stringOf('') : like(value, text.slice(at + sought.length));
  }),
  encode_for_uri: onText((text) =>
    stringOf(
      encodeURIComponent(text).replace(
        /[!'()*]/g,
        (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
      ),
    ),
  ),
  concat(...values: Value[]): Maybe {
    if (!values.every(isText)) return undefined;
    const text = values.map((value) => value.text).join('');
    return values.length > 0 && values.every((value) => sameTag(value, values[0]))
      ? like(values[0], text)
      : stringOf(text);
  },
  langmatches(tag: Value, range: Value): Maybe {
    if (tag.kind !== STRING || range.kind !== STRING) return undefined;
    if (range.text === '*') return booleanOf(tag.text !== '');
    const [given, wanted] = [tag.text.toLowerCase(), range.text.toLowerCase()];
    return booleanOf(
      given.startsWith(wanted) && (given.length === wanted.length || given[wanted.length] === '-'),
    );
  },
  regex(value: Value, pattern: Value, flags?: Value): Maybe {
    const regex =
      isText(value) && areStrings(pattern, flags)
        ? regexOf(pattern.text, flags?.text ?? '')
        : undefined;
    return regex && booleanOf(regex.test(value.text));
  },
  replace(value: Value, pattern: Value, replacement: Value, flags?: Value): Maybe {
    if (!isText(value) || !areStrings(pattern, replacement, flags)) return undefined;
    const text = replaceAll(value.text, pattern.text, replacement.text, flags?.text ?? '');
    return text === undefined ? undefined : like(value, text);
  },
};
