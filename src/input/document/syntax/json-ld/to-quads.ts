/**
 * From expanded JSON-LD to quads, in one walk. The specification first gathers each node's values
 * in a map, only to drop repeats; the build drops those anyway.
 */

import type * as Rdf from '@rdfjs/types';
import { isAbsoluteIri, RDF, SyntaxFault, XSD } from '../../../../terms/canonical.js';
import { type OnLoss, SCOPED_NEST } from './expand.js';
import { withoutPins } from './local-contexts.js';

type Item = Readonly<Record<string, unknown>>;

/** With sorted keys and no spaces, as RFC 8785 has it. */
function canonicalJson(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  const members = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${members.map(([key, item]) => `${JSON.stringify(key)}:${canonicalJson(item)}`).join(',')}}`;
}

/** The lexical form of a number or a boolean, and its datatype if none is given. */
function nativeForm(value: number | boolean, datatype: string | undefined): [string, string] {
  if (typeof value === 'boolean') return [String(value), 'boolean'];
  if (Number.isInteger(value) && Math.abs(value) < 1e21 && datatype !== `${XSD}double`) {
    return [value.toFixed(0), 'integer'];
  }
  if (!Number.isFinite(value)) return [value > 0 ? 'INF' : '-INF', 'double'];
  return [value.toExponential(15).replace(/(\d)0*e\+?/, '$1E'), 'double'];
}

/** JSON's numbers are read as doubles, which hold every integer only up to 2^53. */
function mayBeRounded(value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?\d{15,}[1-9]0*$/.test(String(value));
}

export class QuadMaker {
  constructor(
    private readonly factory: Rdf.DataFactory,
    private readonly emit: (quad: Rdf.BaseQuad) => void,
    private readonly onLoss: OnLoss,
    private readonly labelled: (label: string) => Rdf.BlankNode,
  ) {}

  addGraph(nodes: unknown, graph: Rdf.Term | undefined): void {
    for (const node of (nodes ?? []) as Item[]) {
      if ('@value' in node || '@list' in node) this.onLoss('value without a subject', node);
      else this.addNode(node, graph);
    }
  }

  /** An undefined term could not be mapped to RDF, so every quad that has one is dropped. */
  private add(...[subject, predicate, object, graph]: (Rdf.Term | undefined)[]): void {
    if (subject && predicate && object && graph) {
      this.emit(
        (this.factory as Rdf.DataFactory<Rdf.BaseQuad, Rdf.BaseQuad>).quad(
          subject,
          predicate,
          object,
          graph,
        ),
      );
    }
  }

  private addNode(node: Item, graph: Rdf.Term | undefined): Rdf.Term | undefined {
    const members = this.membersOf(node);
    const id = members.find(([key]) => key === '@id');
    const subject = id ? this.resource(id[1]) : this.factory.blankNode();
    for (const [key, values] of members) {
      if (key === '@graph') this.addGraph(values, subject);
      else if (key === '@included') this.addGraph(values, graph);
      else if (key === '@type') {
        for (const type of values as unknown[]) {
          this.add(subject, this.rdf('type'), this.resource(type), graph);
        }
      } else if (key === '@reverse') {
        for (const [property, others] of Object.entries(values as Record<string, Item[]>)) {
          const predicate = this.predicate(property);
          for (const other of others) {
            this.add(this.addNode(other, graph), predicate, subject, graph);
          }
        }
      } else if (key[0] !== '@') {
        const predicate = this.predicate(key);
        for (const value of values as Item[]) {
          this.add(subject, predicate, this.object(value, graph), graph);
        }
      }
    }
    return subject;
  }

  private membersOf(node: Item): [string, unknown][] {
    if (!(SCOPED_NEST in node)) return Object.entries(node);
    const { [SCOPED_NEST]: nested, ...own } = node;
    if ('@type' in node) {
      this.onLoss(
        "type's own context, if it has one, within a @nest that has one too",
        node['@type'],
      );
    }
    return [
      ...Object.entries(own),
      ...(nested as Item[]).flatMap((inner) => this.membersOf(inner)),
    ];
  }

  private object(item: Item, graph: Rdf.Term | undefined): Rdf.Term | undefined {
    if ('@value' in item) return this.literal(item);
    if (!('@list' in item)) return this.addNode(item, graph);
    return (item['@list'] as Item[]).reduceRight((rest: Rdf.Term, member) => {
      const cell = this.factory.blankNode();
      this.add(cell, this.rdf('first'), this.object(member, graph), graph);
      this.add(cell, this.rdf('rest'), rest, graph);
      return cell;
    }, this.rdf('nil'));
  }

  private literal(item: Item): Rdf.Literal {
    const { factory } = this;
    const { '@value': value } = item;
    const {
      '@type': type,
      '@language': language,
      '@direction': direction,
    } = item as Record<string, string | undefined>;
    if (Array.isArray(type)) throw new SyntaxFault('bad datatype', 'a value has several types');
    if (type === '@json') {
      return factory.literal(withoutPins(canonicalJson(value)), this.rdf('JSON'));
    }
    if (typeof value !== 'string') {
      if (typeof value === 'number' && mayBeRounded(value)) {
        this.onLoss('any digits of an integer beyond its first 15', value);
      }
      const [text, name] = nativeForm(value as number | boolean, type);
      return factory.literal(text, factory.namedNode(type ?? XSD + name));
    }
    if (language) {
      return factory.literal(value, { language, direction: direction as 'ltr' | 'rtl' });
    }
    if (direction) this.onLoss('text direction without a language', value);
    return factory.literal(value, type === undefined ? type : factory.namedNode(type));
  }

  private predicate(iri: string): Rdf.Term | undefined {
    if (!iri.startsWith('_:')) return this.resource(iri);
    this.onLoss('key that is a blank node', iri);
    return undefined;
  }

  private resource(id: unknown): Rdf.Term | undefined {
    if (typeof id === 'string' && id.startsWith('_:')) return this.labelled(id.slice(2));
    if (typeof id === 'string' && isAbsoluteIri(id)) return this.factory.namedNode(id);
    this.onLoss('ID or type without an absolute IRI', id);
    return undefined;
  }

  private rdf(name: string): Rdf.NamedNode {
    return this.factory.namedNode(RDF + name);
  }
}
