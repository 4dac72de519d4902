/**
 * Random ontologies as plain data, and the many ways to write one. An axiom's `meaningOf` is worked out here,
 * from the data, and so owes nothing to the code under test.
 */

import fc from 'fast-check';

const NAMESPACES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  sh: 'http://www.w3.org/ns/shacl#',
};
export const CLASSES = ['A', 'B', 'C', 'D', 'E'];
const PROPERTIES = ['p', 'q', 'r'];

const named = fc.constantFrom(...CLASSES);
const property = fc.constantFrom(...PROPERTIES);
const text = fc.constantFrom('"x"', '"y"', '"z"');
const role = fc.oneof(property, fc.record({ inverseOf: property }));

const { complex } = fc.letrec((tie) => ({
  any: fc.oneof({ maxDepth: 2 }, named, tie('complex')),
  complex: fc.oneof(
    fc.record({ onProperty: role, someValuesFrom: tie('any') }),
    fc.record({ onProperty: role, allValuesFrom: tie('any') }),
    fc.record({ complementOf: tie('any') }),
    fc.record({ unionOf: fc.array(tie('any'), { minLength: 2, maxLength: 3 }) }),
    fc.record({ intersectionOf: fc.array(tie('any'), { minLength: 2, maxLength: 3 }) }),
  ),
}));

const notes = fc.oneof(fc.constant([]), fc.uniqueArray(text, { maxLength: 2 }));
const axiomOf = (subject, predicate, value) =>
  fc.record({ subject, predicate: fc.constant(predicate), value, notes });

export const axiom = fc.oneof(
  axiomOf(named, 'rdfs:subClassOf', fc.oneof(named, complex)),
  axiomOf(named, 'owl:equivalentClass', fc.oneof(named, complex)),
  axiomOf(named, 'owl:disjointWith', named),
  axiomOf(named, 'rdfs:comment', text),
  axiomOf(property, 'owl:propertyChainAxiom', fc.array(role, { minLength: 2, maxLength: 3 })),
  axiomOf(
    named,
    'sh:property',
    fc.record({ 'sh:path': property, 'sh:name': text, 'sh:class': named }),
  ),
  fc.record({ subject: complex, predicate: fc.constant('rdfs:subClassOf'), value: named, notes }),
  fc.record({ members: fc.uniqueArray(named, { minLength: 3 }) }),
);

export const isSymmetric = ({ predicate, value }) =>
  /equivalentClass|disjointWith/.test(predicate) && typeof value === 'string';
const isSet = (name) => /unionOf|intersectionOf|members/.test(name);

function formOf(value, name = '') {
  if (typeof value === 'string') return value;
  if (!Array.isArray(value)) {
    return `[${Object.entries(value).map(([key, own]) => `${key} ${formOf(own, key)}`)}]`;
  }
  const items = value.map((item) => formOf(item));
  return `(${isSet(name) ? items.sort() : items})`;
}

/** What an axiom states, without its annotations. */
export function claimOf(own) {
  if (own.members) return formOf(own);
  const ends = [formOf(own.subject), formOf(own.value)];
  return `${own.predicate} ${isSymmetric(own) ? ends.sort() : ends}`;
}

export const meaningOf = (own) => `${claimOf(own)} ${own.notes?.toSorted()}`;

/** A way to write an ontology. `dice` decides each choice that has no meaning. */
export const style = fc.record({
  dice: fc.array(fc.nat(999), { minLength: 16, maxLength: 16 }),
  syntax: fc.constantFrom('nt', 'ttl', 'rdf', 'jsonld'),
});

/** Triples of N-Triples terms. Each term has a type and a label, so none is ever added or removed. */
function triplesOf(axioms, dice, namespace) {
  let rolls = 0;
  const roll = () => dice[rolls++ % dice.length] + rolls;
  const shuffled = (items) =>
    items
      .map((item) => [(roll() * 7919) % 101, item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  const termOf = (name) => {
    const [prefix, local] = name.split(':');
    return /^["_]/.test(name) ? name : `<${local ? NAMESPACES[prefix] + local : namespace + name}>`;
  };
  const triples = [];
  const add = (...names) => triples.push(names.map(termOf));
  let count = dice[0] % 3;
  const fresh = () => `_:genid${count++}`;
  const write = (value, name = '') => {
    if (typeof value === 'string') return value;
    const node = fresh();
    if (Array.isArray(value)) {
      const [first, ...rest] = isSet(name) ? shuffled(value) : value;
      add(node, 'rdf:first', write(first));
      add(node, 'rdf:rest', rest.length > 0 ? write(rest) : 'rdf:nil');
      return node;
    }
    if (value.onProperty) add(node, 'rdf:type', 'owl:Restriction');
    if (value.members) add(node, 'rdf:type', 'owl:AllDisjointClasses');
    for (const [key, own] of Object.entries(value)) {
      add(node, key.includes(':') ? key : `owl:${key}`, write(own, key));
    }
    return node;
  };
  for (const name of [...CLASSES, ...PROPERTIES]) {
    add(name, 'rdf:type', CLASSES.includes(name) ? 'owl:Class' : 'owl:ObjectProperty');
    add(name, 'rdfs:label', `"the ${name}"`);
  }
  for (const own of shuffled(axioms)) {
    if (own.members) {
      write(own);
      continue;
    }
    const ends = [write(own.subject), write(own.value)];
    const [subject, object] = isSymmetric(own) && roll() % 2 ? ends.reverse() : ends;
    add(subject, own.predicate, object);
    if (own.notes.length === 0) continue;
    const node = fresh();
    add(node, 'rdf:type', 'owl:Axiom');
    add(node, 'owl:annotatedSource', subject);
    add(node, 'owl:annotatedProperty', own.predicate);
    // The OWL API has written the target both as the same node and as a copy.
    add(
      node,
      'owl:annotatedTarget',
      object.startsWith('_') && roll() % 2 ? write(own.value) : object,
    );
    for (const note of own.notes) add(node, 'rdfs:seeAlso', note);
  }
  return shuffled(triples);
}

const bare = (term) => term.replace(/^[<"]|[>"]$/g, '');

function xmlOf([subject, predicate, object]) {
  const attribute = (term, name) =>
    term[0] === '_' ? `rdf:nodeID="${term.slice(2)}"` : `rdf:${name}="${bare(term)}"`;
  const [namespace, local] = bare(predicate).split(/(?<=#)/);
  const rest =
    object[0] === '"' ? `>${bare(object)}</${local}>` : ` ${attribute(object, 'resource')}/>`;
  return `<rdf:Description ${attribute(subject, 'about')}><${local} xmlns="${namespace}"${rest}</rdf:Description>`;
}

/** Nodes that are used once are written in brackets, and so get labels from their content. */
function turtleOf(triples) {
  const isNested = (term) =>
    term[0] === '_' &&
    triples.filter((own) => own[2] === term).length === 1 &&
    !triples.some((own) => own[2] === term && own[1].includes('annotatedSource'));
  const about = (node) =>
    triples
      .filter((own) => own[0] === node)
      .map(([, p, o]) => `${p} ${isNested(o) ? `[ ${about(o)} ]` : o}`)
      .join(' ; ');
  return [...new Set(triples.map(([subject]) => subject))]
    .filter((own) => !isNested(own))
    .map((own) => `${own} ${about(own)} .\n`)
    .join('');
}

const WRITERS = {
  nt: (triples) => triples.map((terms) => `${terms.join(' ')} .\n`).join(''),
  ttl: turtleOf,
  rdf: (triples) =>
    `<rdf:RDF xmlns:rdf="${NAMESPACES.rdf}">${triples.map(xmlOf).join('\n')}</rdf:RDF>`,
  jsonld: (triples) =>
    JSON.stringify(
      triples.map(([s, p, o]) => ({
        '@id': bare(s),
        [bare(p)]: o[0] === '"' ? bare(o) : { '@id': bare(o) },
      })),
    ),
};

export function documentOf(axioms, { dice, syntax }, namespace) {
  return WRITERS[syntax](triplesOf(axioms, dice, namespace));
}
