/** The rows of `mat` as Turtle, which becomes TriG where they are in named graphs. */
import type { Store } from '../../query/store.js';
import { RDF } from '../../terms/canonical.js';
import { WELL_KNOWN_PREFIXES } from '../../terms/prefixes.js';
import type { Prefixes } from '../options.js';
import { type RowPrinter, termsOf } from './rows.js';

/** Narrower than Turtle allows, so that nothing needs an escape. */
const NAME = /^[A-Za-z][\w-]*$/;
const SPLIT_IRI = /^((?:".*"\^\^)?)<([^<>]*[/#:])([A-Za-z_][\w-]*)>$/s;

/**
 * Streams Turtle: neighbouring rows share their subject, and a prefix is declared when first used.
 */
export function turtlePrinter(store: Store, given: Prefixes = []): RowPrinter {
  const prefixes = [...new Map([...WELL_KNOWN_PREFIXES, ...given])].filter(([name]) =>
    NAME.test(name),
  );
  const nameOf = new Map(prefixes.map(([name, iri]) => [iri, name]));
  const declared = new Set<string>();
  let declarations = '';
  let open: { subject: string; predicate: string } | undefined;
  let openGraph: string | undefined;

  const short = (term: string): string => {
    const [, literal, namespace, local] = SPLIT_IRI.exec(term) ?? [];
    const name = nameOf.get(namespace);
    if (name === undefined) return term;
    if (!declared.has(name)) declarations += `@prefix ${name}: <${namespace}> .\n`;
    declared.add(name);
    return `${literal}${name}:${local}`;
  };

  const endOf = (closesGraph: boolean): string => (closesGraph && openGraph ? ' .\n}\n' : ' .\n');
  return {
    write(out, block, row): number {
      const terms = termsOf(store, block, row);
      const subject = short(terms.subject);
      const predicate = terms.predicate === `<${RDF}type>` ? 'a' : short(terms.predicate);
      const object = short(terms.object);
      const graph = terms.graph && short(terms.graph);
      // TriG allows no declaration inside a graph's braces.
      const reopens = graph !== openGraph || declarations !== '';
      if (open?.subject !== subject || reopens) {
        const closing = open ? `${endOf(reopens)}\n` : '';
        const opening = reopens && graph ? `${graph} {\n` : '';
        out.appendText(`${closing}${declarations}${opening}${subject}\n    ${predicate} ${object}`);
      } else {
        out.appendText(
          open.predicate === predicate ? `,\n        ${object}` : ` ;\n    ${predicate} ${object}`,
        );
      }
      declarations = '';
      open = { subject, predicate };
      openGraph = graph;
      return row + 1;
    },
    finish: (out) => out.appendText(open ? endOf(true) : ''),
  };
}
