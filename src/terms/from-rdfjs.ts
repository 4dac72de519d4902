import type * as RDF from '@rdfjs/types';
import {
  canonicalIri,
  canonicalTagged,
  canonicalTriple,
  canonicalTyped,
  checkDepth,
  type OnRepair,
  SyntaxFault,
} from './canonical.js';

/** The canonical form of an RDF/JS term of any factory. `blank` spells a blank node. */
export function spellTerm(
  term: RDF.Term,
  blank: (node: RDF.BlankNode) => string,
  onRepair?: OnRepair,
  depth = 0,
): string {
  switch (term.termType) {
    case 'NamedNode':
      return canonicalIri(term.value, onRepair);
    case 'BlankNode':
      return blank(term);
    case 'Literal':
      if (term.language) return canonicalTagged(term.value, term.language, term.direction ?? '');
      return canonicalTyped(term.value, canonicalIri(term.datatype.value, onRepair), onRepair);
    case 'Quad': {
      checkDepth(depth + 1);
      const spell = (part: RDF.Term): string => spellTerm(part, blank, onRepair, depth + 1);
      return canonicalTriple(spell(term.subject), spell(term.predicate), spell(term.object));
    }
    default:
      throw new SyntaxFault('not a term', `a ${term.termType} cannot stand in a triple`);
  }
}

/** The N-Triples of a term that came from an archive. */
export function spell(term: RDF.Term): string {
  return spellTerm(term, (node) => `_:${node.value}`);
}
