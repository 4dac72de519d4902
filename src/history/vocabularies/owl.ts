/** OWL 2, as its mapping to RDF graphs writes it. */

import { plainValue, type Statement } from '../changes/statements.js';
import { OWL, readExpression } from './owl-expressions.js';
import { RDFS } from './rdf.js';
import {
  type Axiom,
  fieldsOf,
  iriOf,
  isOperand,
  operandsOf,
  RDF_TYPE,
  type Vocabulary,
} from './vocabulary.js';

const inOwl = (names: string): string[] => names.split(' ').map((name) => OWL + name);

const SYMMETRIC_AXIOMS = inOwl(
  'equivalentClass disjointWith equivalentProperty propertyDisjointWith',
);
/** What an expression that has no name can be the subject of. */
const GENERAL_PREDICATES = new Set([
  ...SYMMETRIC_AXIOMS,
  `${OWL}propertyChainAxiom`,
  ...['subClassOf', 'subPropertyOf', 'domain', 'range'].map((name) => RDFS + name),
]);
const GROUP_AXIOMS = new Map([
  [`${OWL}AllDisjointClasses`, 'disjoint classes: '],
  [`${OWL}AllDisjointProperties`, 'disjoint properties: '],
  [`${OWL}AllDifferent`, 'different individuals: '],
]);
const NEGATIVE_ASSERTION = `${OWL}NegativePropertyAssertion`;

/** Such as `(p some A) rdfs:subClassOf B`. */
function readGeneralAxiom(statements: readonly Statement[]): Axiom | undefined {
  const claims = statements.filter((own) => GENERAL_PREDICATES.has(iriOf(own)));
  if (claims.length !== 1) return undefined;
  const [claim] = claims;
  const reading = readExpression(statements.filter((own) => own !== claim));
  if (!reading || !(isOperand(claim.value) || operandsOf(claim.value))) return undefined;
  const subject = { ...plainValue(claim.subject), reading };
  return {
    reading: { words: [subject, ' ', plainValue(claim.predicate), ' ', claim.value] },
    stated: statements,
  };
}

/** The node of these axioms has their annotations too, which the reading leaves to be shown below it. */
function readTypedAxiom(statements: readonly Statement[]): Axiom | undefined {
  const stated = statements.filter(
    (own) =>
      iriOf(own) === RDF_TYPE ||
      /^(members|distinctMembers|source|assertion|target)/.test(iriOf(own).slice(OWL.length)),
  );
  const types = stated.filter((own) => iriOf(own) === RDF_TYPE);
  if (types.length !== 1) return undefined;
  const type = types[0].value.node.term.value;
  const fields = fieldsOf(stated, OWL, [type]);
  const members = operandsOf(fields?.get('members') ?? fields?.get('distinctMembers'));
  const lead = GROUP_AXIOMS.get(type);
  if (lead && members && fields?.size === 1) {
    return { reading: { words: [lead, { members, joiner: ', ', isSet: true }] }, stated };
  }
  if (type !== NEGATIVE_ASSERTION || fields?.size !== 3) return undefined;
  const [source, property] = [fields.get('sourceIndividual'), fields.get('assertionProperty')];
  const target = fields.get('targetIndividual') ?? fields.get('targetValue');
  if (!source || !property || !target || ![source, property, target].every(isOperand)) {
    return undefined;
  }
  return { reading: { words: ['not true: ', source, ' ', property, ' ', target] }, stated };
}

export const owl: Vocabulary = {
  deprecates: (predicate, { value }) =>
    predicate === RDF_TYPE && inOwl('DeprecatedClass DeprecatedProperty').includes(value),
  symmetric: [...SYMMETRIC_AXIOMS, ...inOwl('inverseOf sameAs differentFrom')],
  axiomPredicates: SYMMETRIC_AXIOMS,
  lists: {
    [`${OWL}unionOf`]: { isSet: true, joiner: ' or ' },
    [`${OWL}intersectionOf`]: { isSet: true, joiner: ' and ' },
    [`${OWL}propertyChainAxiom`]: { isSet: false, joiner: ' o ' },
    ...Object.fromEntries(
      inOwl('oneOf members distinctMembers disjointUnionOf hasKey withRestrictions').map((iri) => [
        iri,
        { isSet: true },
      ]),
    ),
  },
  reifications: [
    {
      types: inOwl('Axiom Annotation'),
      source: `${OWL}annotatedSource`,
      property: `${OWL}annotatedProperty`,
      target: `${OWL}annotatedTarget`,
    },
  ],
  identifiers: [`${OWL}annotatedTarget`],
  readExpression,
  readAxiom: (statements) => readGeneralAxiom(statements) ?? readTypedAxiom(statements),
};
