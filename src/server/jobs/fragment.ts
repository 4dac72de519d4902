/**
 * A page of a Triple Pattern Fragment. Blank nodes are skolemised as IRIs, so that a client can ask about
 * them.
 */

import type * as Rdf from '@rdfjs/types';
import { stringToTerm } from 'rdf-string';
import { atVersion } from '../../../layers/ver/ver-layer.js';
import { quote } from '../../common/errors.js';
import { PLACE_NAMES } from '../../query/id-pattern.js';
import type { Queries } from '../../query/queries.js';
import { unreadableWarning } from '../../query/unreadable.js';
import { faultyRows } from '../../query/version-lookup.js';
import { isAbsoluteIri } from '../../terms/canonical.js';
import { spell } from '../../terms/from-rdfjs.js';
import { parsePart } from '../../terms/pattern-text.js';
import { factory, toRdfjs } from '../../terms/to-rdfjs.js';
import { Refusal } from '../refusal.js';
import { controlsOf, DEFAULT_GRAPH_IRI, PAGE_SIZE } from './descriptions.js';
import { type Answer, type FragmentJob, wholeAnswer } from './job.js';

function mapNodes(term: Rdf.Term, change: (node: Rdf.Term) => Rdf.Term): Rdf.Term {
  if (term.termType !== 'Quad') return change(term);
  return factory.quad(
    ...([term.subject, term.predicate, term.object].map((part) =>
      mapNodes(part, change),
    ) as Parameters<typeof factory.quad>),
  );
}

/** Hydra writes an IRI bare. People often add the angle brackets, which do no harm. */
function readTerm(name: string, text: string): Rdf.Term {
  try {
    if (text.startsWith('<<(')) return toRdfjs(parsePart(text));
    const term = stringToTerm(text.replace(/(^|"\^\^)<([^<>"]*)>$/, '$1$2'), factory);
    if (term.termType === 'Variable') return term;
    spell(term);
    if (term.termType !== 'NamedNode' || isAbsoluteIri(term.value)) return term;
  } catch {
    // Reported below.
  }
  throw new Refusal(
    400,
    `the ${name} ${quote(text)} is not a term. Write a whole IRI, a literal like "text"@en or "1"^^IRI, or a variable like ?s.`,
  );
}

export function answerFragment(queries: Queries, job: FragmentJob): Answer {
  const hasGraphs = queries.store.graphs !== undefined;
  const nodes = `${job.root}.well-known/genid/`;
  const toIri = (node: Rdf.Term): Rdf.Term =>
    node.termType === 'BlankNode' ? factory.namedNode(nodes + node.value) : node;
  const fromIri = (node: Rdf.Term): Rdf.Term =>
    node.termType === 'NamedNode' && node.value.startsWith(nodes)
      ? factory.blankNode(node.value.slice(nodes.length))
      : node;
  const [subject, predicate, object, graph] = job.terms.map((text, place) =>
    text === '' ? undefined : mapNodes(readTerm(PLACE_NAMES[place], text), fromIri),
  );
  const pattern = {
    subject,
    predicate,
    object,
    graph: graph?.value === DEFAULT_GRAPH_IRI ? factory.defaultGraph() : graph,
  };
  const matches = queries.mat(pattern, atVersion(job.version), {
    offset: (job.page - 1) * PAGE_SIZE,
    limit: PAGE_SIZE,
  });
  const rows = Array.from(matches, (quad) =>
    PLACE_NAMES.flatMap((name) =>
      quad[name].termType === 'DefaultGraph' ? [] : mapNodes(quad[name], toIri),
    ),
  );
  const warning = unreadableWarning(faultyRows(queries.store.versions), [job.version]);
  return {
    ...wholeAnswer(job.type, [...controlsOf(job, matches.count(), hasGraphs), ...rows]),
    warnings: warning ? [warning] : [],
  };
}
