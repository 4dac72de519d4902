/** OWL's class expressions, data ranges and inverse properties, as phrases in the style of Manchester syntax. */

import { XSD } from '../../terms/canonical.js';
import type { Reading, Statement, Value } from '../changes/statements.js';
import { RDFS } from './rdf.js';
import { fieldsOf, isOperand, isTrue, operandsOf } from './vocabulary.js';

export const OWL = 'http://www.w3.org/2002/07/owl#';

const TYPES = [
  ...['Class', 'Restriction', 'DataRange', 'ObjectProperty'].map((name) => OWL + name),
  `${RDFS}Class`,
  `${RDFS}Datatype`,
];

const QUANTIFIERS = new Map([
  ['someValuesFrom', 'some'],
  ['allValuesFrom', 'only'],
  ['hasValue', 'value'],
]);
const CARDINALITIES = new Map([
  ['minCardinality', 'min'],
  ['maxCardinality', 'max'],
  ['cardinality', 'exactly'],
]);
const QUALIFIED_CARDINALITIES = new Map([
  ['minQualifiedCardinality', 'min'],
  ['maxQualifiedCardinality', 'max'],
  ['qualifiedCardinality', 'exactly'],
]);
const CONNECTIVES = new Map([
  ['unionOf', ' or '],
  ['intersectionOf', ' and '],
]);
const UNARY = new Map([
  ['complementOf', 'not '],
  ['datatypeComplementOf', 'not '],
  ['inverseOf', 'inverse '],
]);
const BOUNDS = new Map([
  ['minInclusive', '>='],
  ['minExclusive', '>'],
  ['maxInclusive', '<='],
  ['maxExclusive', '<'],
]);

/** The words that a label must not be mistaken for. */
export const KEYWORDS = new Set(
  'some only value min max exactly or and not inverse Self o true false'.split(' '),
);

function countIn({ node: { term } }: Value): string | undefined {
  return term.termType === 'Literal' && /^\d+$/.test(term.value) ? term.value : undefined;
}

function readRestriction(property: Value, fields: Map<string, Value>): Reading | undefined {
  if (![...fields.values()].every(isOperand)) return undefined;
  const qualifier = fields.get('onClass') ?? fields.get('onDataRange');
  const others = [...fields].filter(([name]) => !/^on(Property|Class|DataRange)$/.test(name));
  if (others.length !== 1 || fields.size !== (qualifier ? 3 : 2)) return undefined;
  const [[name, value]] = others;
  const limit = (qualifier ? QUALIFIED_CARDINALITIES : CARDINALITIES).get(name);
  const count = countIn(value);
  if (limit && count) {
    return { words: [property, ` ${limit} ${count}`, ...(qualifier ? [' ', qualifier] : [])] };
  }
  if (qualifier) return undefined;
  if (name === 'hasSelf' && isTrue(value.node.term)) return { words: [property, ' Self'] };
  const quantifier = QUANTIFIERS.get(name);
  return quantifier ? { words: [property, ` ${quantifier} `, value] } : undefined;
}

function readFacets(datatype: Value, facets: readonly Value[]): Reading | undefined {
  const words: (string | Value)[] = [datatype];
  for (const { statements = [] } of facets) {
    const fields = fieldsOf(statements, XSD, []);
    if (fields?.size !== 1) return undefined;
    const [[name, value]] = fields;
    if (value.node.term.termType !== 'Literal' || !/^\w+$/.test(name)) return undefined;
    words.push(words.length > 1 ? ', ' : '[', `${BOUNDS.get(name) ?? name} `, value);
  }
  return isOperand(datatype) ? { words: [...words, ']'], isTight: true } : undefined;
}

function readConstructor(name: string, value: Value): Reading | undefined {
  const word = UNARY.get(name);
  if (word) return isOperand(value) ? { words: [word, value] } : undefined;
  const members = operandsOf(value);
  if (!members) return undefined;
  if (name === 'oneOf') {
    return { words: ['{', { members, joiner: ', ', isSet: true }, '}'], isTight: true };
  }
  const joiner = CONNECTIVES.get(name);
  if (!joiner) return undefined;
  // With one member, the connective would not show at all.
  return {
    words: members.length > 1 ? [{ members, joiner, isSet: true }] : [`${name} `, members[0]],
  };
}

export function readExpression(statements: readonly Statement[]): Reading | undefined {
  const fields = fieldsOf(statements, OWL, TYPES);
  if (!fields) return undefined;
  const property = fields.get('onProperty');
  if (property) return readRestriction(property, fields);
  const [datatype, facets] = [fields.get('onDatatype'), fields.get('withRestrictions')?.items];
  if (datatype && facets) return fields.size === 2 ? readFacets(datatype, facets) : undefined;
  const [only] = fields;
  return fields.size === 1 ? readConstructor(...only) : undefined;
}
