/** The rows of the page. Everything from an archive goes in as text, never as markup. */
import type * as RDF from '@rdfjs/types';
import type { DiffRow, VerRow } from 'vrdf';
import { spellTerm } from '../../src/terms/from-rdfjs.js';
import { WELL_KNOWN_PREFIXES } from '../../src/terms/prefixes.js';

const MAX_SHOWN_CHARS = 400;

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function spell(term: RDF.Term): string {
  return spellTerm(term, (node) => `_:${node.value}`);
}

function shortName(term: RDF.Term): string {
  if (term.termType === 'Literal') {
    return term.language ? `"${term.value}"@${term.language}` : `"${term.value}"`;
  }
  if (term.termType !== 'NamedNode') return spell(term);
  const known = [...WELL_KNOWN_PREFIXES].find(([, namespace]) => term.value.startsWith(namespace));
  return known
    ? `${known[0]}:${term.value.slice(known[1].length)}`
    : term.value.replace(/^.*\/(?=.)/, '…/');
}

/** A click on a term asks for the pattern that has only it. */
function termButtons(quad: RDF.Quad): HTMLElement[] {
  return [quad.subject, quad.predicate, quad.object].map((term, role) => {
    const button = element(
      'button',
      `term ${term.termType}`,
      shortName(term).slice(0, MAX_SHOWN_CHARS),
    );
    button.title = spell(term).slice(0, MAX_SHOWN_CHARS);
    button.dataset.pattern = ['?s', '?p', '?o'].with(role, spell(term)).join(' ');
    return button;
  });
}

export function diffRow({ quad, added }: DiffRow): HTMLElement {
  return element(
    'div',
    `row ${added ? 'added' : 'removed'}`,
    element('span', 'mark', added ? '+' : '−'),
    ...termButtons(quad),
  );
}

export function lifeRow({ quad, versions }: VerRow, version: number, count: number): HTMLElement {
  const bars = versions.map(([first, last]) => {
    const bar = element('span', 'bar');
    bar.style.left = `${(100 * first) / count}%`;
    bar.style.width = `${(100 * (last + 1 - first)) / count}%`;
    return bar;
  });
  const track = element('span', 'track', ...bars);
  track.title = `versions ${versions.map(([first, last]) => (first === last ? first : `${first}–${last}`)).join(', ')}`;
  const holds = versions.some(([first, last]) => first <= version && version <= last);
  return element(
    'div',
    holds ? 'row' : 'row absent',
    element('span', 'mark'),
    ...termButtons(quad),
    track,
  );
}
