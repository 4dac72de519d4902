/** The internal entities of a DOCTYPE. Nothing is ever fetched, and expansion is bounded. */

const DECLARATION = /<!--.*?-->|<!ENTITY\s+(%\s+)?(\S+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/gs;
const CHARACTER = /&#(x[0-9a-fA-F]+|\d+);/g;
const REFERENCE = /&(#?[^\s&;]+);/g;
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

const MAX_DEPTH = 16;
const MAX_ENTITY_CHARS = 1 << 20;
/** Entities may add this many characters, plus MAX_AMPLIFICATION times the text read so far. */
const FREE_CHARS = 28 << 20;
const MAX_AMPLIFICATION = 20;

function character(digits: string): string {
  return String.fromCodePoint(Number(digits[0] === 'x' ? `0${digits}` : digits));
}

export class XmlEntities {
  /** Undefined for an external entity. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map<string, string>();
  /** The number of characters that entities have added. */
  spent = 0;

  /** `position` tells how much of the file has been read. */
  constructor(private readonly position: () => number) {}

  /** Defines the entities in `table`, the XML parser's. Errors are thrown when one is used. */
  declare(doctype: string, table: Record<string, string>): void {
    for (const [, parameter, name, double, single] of doctype.matchAll(DECLARATION)) {
      if (name === undefined || parameter || this.declared.has(name) || PREDEFINED.has(name)) {
        continue;
      }
      this.declared.set(
        name,
        (double ?? single)?.replace(CHARACTER, (_, digits: string) => character(digits)),
      );
      Object.defineProperty(table, name, { get: () => this.spend(this.expand(name, 0)) });
    }
  }

  /** Counts added characters. Returns false, and counts nothing, if they would exceed the limit. */
  afford(chars: number): boolean {
    if (this.spent + chars > FREE_CHARS + MAX_AMPLIFICATION * this.position()) return false;
    this.spent += chars;
    return true;
  }

  private spend(text: string): string {
    if (!this.afford(text.length)) throw new Error('its entities expand without bound');
    return text;
  }

  private expand(name: string, depth: number): string {
    const known = this.expanded.get(name) ?? PREDEFINED.get(name);
    if (known !== undefined) return known;
    if (name[0] === '#') return character(name.slice(1));
    const value = this.declared.get(name);
    if (value === undefined) {
      throw new Error(
        `the entity ${name} is ${this.declared.has(name) ? 'external, and is never loaded' : 'not declared'}`,
      );
    }
    if (value.includes('<')) {
      throw new Error(`the entity ${name} holds markup, which is not supported`);
    }
    if (depth > MAX_DEPTH) throw new Error('its entities nest without bound');
    let length = value.length;
    const text = value.replace(REFERENCE, (_, inner: string) => {
      const part = this.spend(this.expand(inner, depth + 1));
      length += part.length;
      if (length > MAX_ENTITY_CHARS) throw new Error('its entities expand without bound');
      return part;
    });
    this.expanded.set(name, text);
    return text;
  }
}
