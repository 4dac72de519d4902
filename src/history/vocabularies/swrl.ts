/** SWRL's rules, which OWL files may hold. */

import type { Reading, Series, Statement, Value } from '../changes/statements.js';
import { NIL } from './rdf.js';
import {
  type Axiom,
  fieldsOf,
  iriOf,
  isIri,
  isOperand,
  operandsOf,
  RDF_TYPE,
  type Vocabulary,
} from './vocabulary.js';

const SWRL = 'http://www.w3.org/2003/11/swrl#';

/** By the type of an atom: the field that has its predicate. */
const PREDICATE_FIELDS = new Map([
  ['ClassAtom', 'classPredicate'],
  ['DataRangeAtom', 'dataRange'],
  ['IndividualPropertyAtom', 'propertyPredicate'],
  ['DatavaluedPropertyAtom', 'propertyPredicate'],
  ['BuiltinAtom', 'builtin'],
]);
const FIXED_PREDICATES = new Map([
  ['SameIndividualAtom', 'sameAs'],
  ['DifferentIndividualsAtom', 'differentFrom'],
]);
/** The IRIs that the OWL API gives to variables. */
const VARIABLE = /^urn:swrl:var#(\w+)$/;

function argumentOf(value: Value): string | Value {
  const { termType, value: text } = value.node.term;
  const name = termType === 'NamedNode' && VARIABLE.exec(text)?.[1];
  return name ? `?${name}` : value;
}

function readAtom(statements: readonly Statement[]): Reading | undefined {
  const type = statements.find((own) => iriOf(own) === RDF_TYPE)?.value.node.term.value;
  const fields = type?.startsWith(SWRL) && fieldsOf(statements, SWRL, [type]);
  if (!type || !fields) return undefined;
  const kind = type.slice(SWRL.length);
  const named = fields.get(PREDICATE_FIELDS.get(kind) ?? '');
  const predicate = named && isOperand(named) ? named : FIXED_PREDICATES.get(kind);
  const [first, second] = [fields.get('argument1'), fields.get('argument2')];
  const listed = operandsOf(fields.get('arguments'));
  const given = listed ?? (first ? [first, second ?? []].flat() : []);
  const used = (named ? 1 : 0) + (listed ? 1 : given.length);
  if (!predicate || used !== fields.size || !given.every(isOperand)) return undefined;
  const inner = given.flatMap((value, i) => [i > 0 ? ', ' : '', argumentOf(value)]);
  return { words: [predicate, ' ', '(', ...inner, ')'], isTight: true };
}

function conjunctionOf(list: Value | undefined): Series | string | undefined {
  if (list && isIri(list, NIL)) return '()';
  const members = operandsOf(list);
  return members && { members, joiner: ' and ', isSet: true };
}

function readRule(statements: readonly Statement[]): Axiom | undefined {
  const stated = statements.filter((own) => iriOf(own) === RDF_TYPE || iriOf(own).startsWith(SWRL));
  const fields = fieldsOf(stated, SWRL, [`${SWRL}Imp`]);
  const [body, head] = ['body', 'head'].map((name) => conjunctionOf(fields?.get(name)));
  if (!body || !head || fields?.size !== 2) return undefined;
  return { reading: { words: ['rule: if ', body, ' then ', head] }, stated };
}

export const swrl: Vocabulary = {
  lists: {
    [`${SWRL}body`]: { isSet: true, joiner: ' and ' },
    [`${SWRL}head`]: { isSet: true, joiner: ' and ' },
  },
  cellTypes: [`${SWRL}AtomList`],
  readExpression: readAtom,
  readAxiom: readRule,
};
