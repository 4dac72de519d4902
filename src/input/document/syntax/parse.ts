/** Reads the syntaxes that need a parser, and gives their triples in canonical form. */
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import { checkPositions, DEFAULT_BASE } from '../../../terms/canonical.js';
import { spellTerm } from '../../../terms/from-rdfjs.js';
import type { Statement } from '../../../terms/term-reader.js';
import type { BlankNodes } from '../blank-nodes/blank-nodes.js';
import { BASE_WARNING, type ReadOptions } from '../read-options.js';
import { type Reading, readWhole, type StatementParser } from './reading.js';
import { SYNTAXES, type Syntax } from './registry.js';

export type ParsedSyntax = Exclude<Syntax, 'ntriples' | 'nquads' | 'patch' | 'hdt'>;

export interface Parsing
  extends Pick<Reading, 'chunks' | 'faults' | 'warn' | 'declarePrefix' | 'localContexts'> {
  readonly options: ReadOptions;
  readonly blanks: Pick<BlankNodes, 'anonymous' | 'labelled'>;
  add(statement: Statement): void;
  /** If present, feeds the document to the parser. By default, the parser gets the whole text. */
  drive?(parser: StatementParser): Promise<void>;
}

class SpellingFactory extends DataFactory {
  constructor(private readonly blanks: Parsing['blanks']) {
    super();
  }

  override blankNode(label?: string): ReturnType<DataFactory['blankNode']> {
    return super.blankNode(
      label === undefined ? this.blanks.anonymous() : this.blanks.labelled(label),
    );
  }
}

const spelled = (node: RDF.BlankNode): string => node.value;

export async function parseDocument(syntax: ParsedSyntax, parsing: Parsing): Promise<void> {
  const { faults, options } = parsing;
  let relative = false;
  const emit = (
    { subject, predicate, object, graph }: RDF.BaseQuad,
    line: number | undefined,
  ): void => {
    const isNamed = graph.termType !== 'DefaultGraph' && options.graphs !== 'merge';
    faults.readLine(line, false, (onRepair) => {
      const s = spellTerm(subject, spelled, onRepair);
      const p = spellTerm(predicate, spelled, onRepair);
      const o = spellTerm(object, spelled, onRepair);
      const g = isNamed ? spellTerm(graph, spelled, onRepair) : undefined;
      checkPositions(s, p, g);
      relative ||=
        s.includes(DEFAULT_BASE) ||
        p.includes(DEFAULT_BASE) ||
        o.includes(DEFAULT_BASE) ||
        (g?.includes(DEFAULT_BASE) ?? false);
      parsing.add({ subject: s, predicate: p, object: o, graph: g });
    });
  };
  const reading = {
    ...parsing,
    base: options.base ?? DEFAULT_BASE,
    contexts: options.contexts ?? {},
    factory: new SpellingFactory(parsing.blanks),
    emit,
  };
  const parser = await (await SYNTAXES[syntax].parser())(reading);
  if (parser) await (parsing.drive ? parsing.drive(parser) : readWhole(reading, parser));
  if (relative && options.base === undefined) {
    parsing.warn(BASE_WARNING);
  }
}
