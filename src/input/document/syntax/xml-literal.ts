/** Spells the value of an rdf:XMLLiteral. */

export interface XmlName {
  readonly name: string;
  readonly prefix: string;
  readonly local: string;
  readonly uri: string;
}

export interface XmlTag extends XmlName {
  readonly attributes: Record<string, XmlName & { readonly value: string }>;
}

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

function quoted(value: string): string {
  return `"${value.replace(/[&<"\t\n\r]/g, (char) => ESCAPES[char])}"`;
}

function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function isNamespaceDeclaration({ name, prefix }: XmlName): boolean {
  return name === 'xmlns' || prefix === 'xmlns';
}

/**
 * The content of a parseType="Literal" element in Exclusive XML Canonicalization, as RDF/XML asks.
 */
export class XmlLiteral {
  text = '';
  private readonly open: { name: string; namespaces: ReadonlyMap<string, string> }[] = [];

  get depth(): number {
    return this.open.length;
  }

  openTag(tag: XmlTag): void {
    const attributes = Object.values(tag.attributes).filter(
      (attribute) => !isNamespaceDeclaration(attribute),
    );
    attributes.sort((a, b) => compare(a.uri, b.uri) || compare(a.local, b.local));
    const namespaces = new Map(this.open.at(-1)?.namespaces ?? [['', '']]);
    const used = [tag, ...attributes.filter(({ prefix }) => prefix !== '')].sort((a, b) =>
      compare(a.prefix, b.prefix),
    );
    this.text += `<${tag.name}`;
    for (const { prefix, uri } of used) {
      if (prefix === 'xml' || namespaces.get(prefix) === uri) continue;
      namespaces.set(prefix, uri);
      this.text += ` xmlns${prefix && `:${prefix}`}=${quoted(uri)}`;
    }
    this.text += `${attributes.map(({ name, value }) => ` ${name}=${quoted(value)}`).join('')}>`;
    this.open.push({ name: tag.name, namespaces });
  }

  closeTag(): void {
    this.text += `</${this.open.pop()?.name}>`;
  }

  addText(text: string): void {
    this.text += text.replace(/[&<>\r]/g, (char) => ESCAPES[char]);
  }
}
