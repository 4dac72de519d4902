/**
 * RDF/XML, through rdfxml-streaming-parser. Left alone, that parser reads several kinds of document
 * wrongly and reports nothing: it keeps only the last piece of a text that a comment or CDATA divides, does
 * not escape XML literals, never notices the end of the file, and depends on the order of attributes. The
 * subclass corrects each event before the parser sees it.
 */
import type * as Rdf from '@rdfjs/types';
import { type IActiveTag, RdfXmlParser } from 'rdfxml-streaming-parser';
import { messageOf, printable, quote, VrdfError } from '../../../common/errors.js';
import { RDF, SyntaxFault } from '../../../terms/canonical.js';
import { CUT_SHORT } from '../fault-log.js';
import { type Declaration, MAX_NESTING, type Reading, type StatementParser } from './reading.js';
import { XmlEntities } from './xml-entities.js';
import { isNamespaceDeclaration, XmlLiteral, type XmlTag } from './xml-literal.js';

interface SaxParser {
  line: number;
  readonly position: number;
  readonly xmlDecl: { readonly version?: string };
  readonly ENTITIES: Record<string, string>;
  write(text: string): void;
  close(): void;
  on(event: 'error', listener: (error: Error) => void): void;
  on(event: 'comment', listener: (text: string) => void): void;
  on(
    event: 'processinginstruction',
    listener: (instruction: { target: string; body: string }) => void,
  ): void;
}

type Tag = Parameters<RdfXmlParser['onTag']>[0];
type Attribute = XmlTag['attributes'][string];

/** Old documents write these without a prefix, which the specification still allows. */
const UNPREFIXED = ['ID', 'about', 'resource', 'parseType', 'type'];
const PARSE_TYPES = ['Resource', 'Collection', 'Triple'];
const IMPLIED_ROOT = { name: 'rdf:RDF', prefix: 'rdf', local: 'RDF', uri: RDF, attributes: {} };

/** The parser applies attributes as it meets them, so those that affect the others go first. */
function precedence({ uri, local, prefix }: Attribute): number {
  if (prefix === 'xml' || local === 'version' || local === 'dir') return 0;
  return uri === RDF && /^(ID|annotation)/.test(local) ? 1 : 2;
}

/** What an element does besides giving triples. */
interface Effects {
  readonly prefixes: [name: string, iri: string][];
  /** The IRIs that rdf:ID gave. A document may give each only once. */
  readonly ids: string[];
  /** The characters that the element's entities expand to. They count towards the limit on expansion. */
  entityChars: number;
}

class CarefulParser extends RdfXmlParser {
  readonly sax = (this as unknown as { saxParser: SaxParser }).saxParser;
  /** The bytes of the file that were read without the parser. */
  skipped = 0;
  readonly entities = new XmlEntities(() => this.skipped + this.sax.position);
  readonly declarations: Declaration[] = [];
  readonly claimed = new Set<string>();
  /** Null until `takeEffects` is first called. */
  effects: Effects | undefined | null = null;
  /**
   * Where the last child of rdf:RDF, or its start tag, ended. `hasChildren` is false if the root is not
   * rdf:RDF.
   */
  childEnd = -1;
  hasChildren = true;
  private depth = 0;
  private text = '';
  /** Whether the open element may hold text: a property that has had no child. */
  private takesText = false;
  private literal: XmlLiteral | undefined;

  constructor(private readonly reading: Reading) {
    super({
      baseIRI: reading.base,
      dataFactory: reading.factory,
      validateUri: false,
      trackPosition: true,
    });
    this.on('error', (error) => {
      throw error;
    });
    this.sax.on('error', (error) => {
      if (!/text data outside of root node/.test(error.message)) throw error;
      // The text itself follows as an event, and is dealt with there.
    });
    this.sax.on('comment', (text) => this.literal && (this.literal.text += `<!--${text}-->`));
    this.sax.on(
      'processinginstruction',
      ({ target, body }) =>
        this.literal && (this.literal.text += `<?${target}${body && ` ${body}`}?>`),
    );
  }

  override push(quad: Rdf.Quad): boolean {
    this.reading.emit(quad, this.sax.line);
    return true;
  }

  override claimNodeId({ value }: Rdf.NamedNode): void {
    if (this.claimed.has(value)) throw new Error(`Found multiple occurrences of rdf:ID='${value}'`);
    this.claimed.add(value);
    this.effectsDue()?.ids.push(value);
  }

  protected override onDoctype(doctype: string): void {
    this.declarations.push({ text: doctype });
    this.entities.declare(doctype, this.sax.ENTITIES);
  }

  protected override onText(text: string): void {
    if (this.literal) this.literal.addText(text);
    else this.text += text;
  }

  protected override onTag(tag: Tag): void {
    if (++this.depth > MAX_NESTING) {
      throw this.reading.faults.refusal(
        this.sax.line,
        `elements nest deeper than the limit of ${MAX_NESTING}.`,
        'LIMIT',
      );
    }
    if (this.literal) {
      this.literal.openTag(tag);
      return;
    }
    this.takesText = false;
    this.passText();
    for (const { prefix, local, value } of Object.values(tag.attributes)) {
      if (prefix !== 'xmlns') continue;
      this.reading.declarePrefix(local, value);
      this.effectsDue()?.prefixes.push([local, value]);
    }
    if (this.depth === 1) this.noteRoot(tag);
    // The parser drops the attributes of a root that is a node.
    if (this.depth === 1 && !this.hasChildren) super.onTag(IMPLIED_ROOT as Tag);
    if (tag.uri === '') {
      throw new Error(`the element ${tag.name} has no namespace, so this is not RDF/XML`);
    }
    const attributes = Object.values(tag.attributes).flatMap((attribute) =>
      this.qualified(attribute),
    );
    attributes.sort((a, b) => precedence(a) - precedence(b));
    super.onTag({
      ...tag,
      attributes: Object.fromEntries(attributes.map((attribute) => [attribute.name, attribute])),
    });
  }

  protected override onTagResource(
    tag: Tag,
    active: IActiveTag,
    parent: IActiveTag,
    isRoot: boolean,
  ): void {
    this.applyBase(tag, active);
    const type = Object.values(tag.attributes).find(
      ({ uri, local }) => uri === RDF && local === 'type',
    );
    if (type) type.value = this.valueToUri(type.value, active).value;
    super.onTagResource(tag, active, parent, isRoot);
  }

  protected override onTagProperty(tag: Tag, active: IActiveTag, parent: IActiveTag): void {
    this.applyBase(tag, active);
    const attributes = Object.values(tag.attributes).filter(({ uri }) => uri === RDF);
    const parseType = attributes.find(({ local }) => local === 'parseType');
    if (parseType && !PARSE_TYPES.includes(parseType.value)) {
      parseType.value = 'Literal';
      this.literal = new XmlLiteral();
    }
    const annotation = attributes.find(({ local }) => local === 'annotation');
    if (annotation) annotation.value = this.valueToUri(annotation.value, active).value;
    this.typeAttribute = attributes.find(({ local }) => local === 'type')?.value;
    super.onTagProperty(tag, active, parent);
    this.typeAttribute = undefined;
    this.takesText = !parseType && !active.hadChildren;
  }

  /**
   * The value of rdf:type while a property's attributes are read: it names a class, and is no
   * literal.
   */
  private typeAttribute: string | undefined;

  override createLiteral(value: string, active: IActiveTag): Rdf.Literal {
    if (value !== this.typeAttribute) return super.createLiteral(value, active);
    this.typeAttribute = undefined;
    return this.valueToUri(value, active) as unknown as Rdf.Literal;
  }

  protected override onCloseTag(): void {
    this.depth--;
    if (this.literal && this.literal.depth > 0) {
      this.literal.closeTag();
      return;
    }
    if (this.literal) super.onText(this.literal.text);
    this.literal = undefined;
    this.passText();
    this.takesText = false;
    super.onCloseTag();
    this.childEnd = this.depth === 1 ? this.sax.position : -1;
  }

  effectsDue(): Effects | undefined {
    if (this.effects === null) return undefined;
    return (this.effects ??= { prefixes: [], ids: [], entityChars: 0 });
  }

  private noteRoot({ uri, local, attributes }: Tag): void {
    const values = Object.values(attributes).map(({ name, value }) => [name, value]);
    this.declarations.push({ text: JSON.stringify([this.sax.xmlDecl.version, values]) });
    this.hasChildren = uri + local === `${RDF}RDF`;
    this.childEnd = this.sax.position;
  }

  passText(): void {
    if (this.takesText) super.onText(this.text);
    else if (/[^ \t\r\n]/.test(this.text)) {
      const cause = `the text ${quote(this.text.trim())} stands where only elements may`;
      this.reading.faults.skip(new SyntaxFault('stray text', cause), this.sax.line);
    }
    this.text = '';
  }

  /** The parser applies xml:base only on node elements, and only after it has used the old base for them. */
  private applyBase(tag: Tag, active: IActiveTag): void {
    const base = tag.attributes['xml:base'];
    if (base) active.baseIRI = this.valueToUri(base.value, active).value;
    delete tag.attributes['xml:base'];
  }

  private qualified(attribute: Attribute): Attribute[] {
    if (
      isNamespaceDeclaration(attribute) ||
      (attribute.uri === '' && /^xml/i.test(attribute.name))
    ) {
      return [];
    }
    if (attribute.uri !== '') return [attribute];
    if (UNPREFIXED.includes(attribute.name)) return [{ ...attribute, uri: RDF }];
    throw new Error(`the attribute ${attribute.name} has no namespace, so this is not RDF/XML`);
  }
}

const [SLASH, LESS, GREATER] = [0x2f, 0x3c, 0x3e];

/** Guesses that an element ends after the next end tag or empty-element tag. */
function guessElementEnd(bytes: Uint8Array, start: number, limit: number): number {
  for (let at = start + 1, isEndTag = false; at < limit; at++) {
    if (bytes[at] === GREATER && (isEndTag || bytes[at - 1] === SLASH)) return at + 1;
    if (bytes[at - 1] === LESS) isEndTag = bytes[at] === SLASH;
  }
  return 0;
}

export function openRdfXml(reading: Reading): StatementParser {
  const parser = new CarefulParser(reading);
  const explained = (work: () => void, remedy: string): void => {
    try {
      work();
    } catch (error) {
      if (error instanceof VrdfError) throw error;
      const cause = messageOf(error).replace(/^(Line \d+ column \d+|\d+:\d+): |\.$/g, '');
      throw reading.faults.broken(parser.sax.line, printable(cause.slice(0, 200)), remedy);
    }
  };
  const { entities } = parser;
  let written = 0;
  let spentBefore = 0;
  return {
    syntax: 'rdfxml',
    declarations: parser.declarations,
    get mayResume(): boolean {
      // XML 1.1 has extra kinds of line end, which the line count of skipped text would miss.
      return parser.hasChildren && parser.sax.xmlDecl.version !== '1.1';
    },
    get isBetween(): boolean {
      return parser.childEnd === written && this.mayResume;
    },
    write(text) {
      written += text.length;
      explained(
        () => parser.sax.write(text),
        'Fix the file: --lenient repairs terms in RDF/XML, but cannot skip an element.',
      );
    },
    end() {
      explained(() => parser.sax.close(), CUT_SHORT);
      parser.passText();
    },
    guessEnd: guessElementEnd,
    skip(bytes, line) {
      parser.skipped += bytes;
      parser.sax.line = line;
    },
    takeEffects() {
      const effects = entities.spent > spentBefore ? parser.effectsDue() : parser.effects;
      if (effects) effects.entityChars = entities.spent - spentBefore;
      [parser.effects, spentBefore] = [undefined, entities.spent];
      return effects ?? undefined;
    },
    repeatEffects(effects) {
      const { prefixes, ids, entityChars } = effects as Effects;
      if (ids.some((id) => parser.claimed.has(id)) || !entities.afford(entityChars)) return false;
      for (const id of ids) parser.claimed.add(id);
      for (const [name, iri] of prefixes) reading.declarePrefix(name, iri);
      return true;
    },
  };
}
