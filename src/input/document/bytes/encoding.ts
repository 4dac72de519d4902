/** Converts text to UTF-8. Bytes that are invalid in their encoding are an error, and are never replaced. */
import { BrokenInput, quote } from '../../../common/errors.js';
import { type Chunks, type Peeked, peek } from './chunks.js';

const UTF8 = 'utf-8';
/** TextDecoder takes these for windows-1252, which differs from 0x80 to 0x9F. */
const LATIN1 = /^(latin-?1|l1|iso[-_]?8859[-_]?1)$/i;
const XML_DECLARATION = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;

/** Returns the canonical name of an encoding, or undefined if it is unknown. */
export function encodingNamed(label: string): string | undefined {
  if (LATIN1.test(label)) return 'latin1';
  if (/^(us-)?ascii$/i.test(label)) return UTF8;
  try {
    return new TextDecoder(label.replace(/^utf(?=\d)/i, 'utf-')).encoding;
  } catch {
    return undefined;
  }
}

export interface TextEncoding {
  readonly name: string;
  readonly markBytes: number;
}

/** A byte order mark decides first, then an XML declaration other than UTF-8, then the user. */
export function detectEncoding(
  document: string,
  head: Buffer,
  given: string | undefined,
): TextEncoding {
  const hex = head.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff)/.test(hex)) {
    throw new BrokenInput(document, 'it is UTF-32', 'Save it as UTF-8.');
  }
  if (hex.startsWith('efbbbf')) return { name: UTF8, markBytes: 3 };
  if (hex.startsWith('fffe')) return { name: 'utf-16le', markBytes: 2 };
  if (hex.startsWith('feff')) return { name: 'utf-16be', markBytes: 2 };
  // Every syntax starts with an ASCII character, and none with a zero.
  if (head.length >= 2 && (head[0] === 0) !== (head[1] === 0)) {
    return { name: head[0] === 0 ? 'utf-16be' : 'utf-16le', markBytes: 0 };
  }
  const label = XML_DECLARATION.exec(head.toString('latin1', 0, 256))?.[1] ?? UTF8;
  const declared = encodingNamed(label);
  if (declared && !declared.startsWith('utf')) return { name: declared, markBytes: 0 };
  if (!declared && !given) {
    throw new BrokenInput(
      document,
      `its encoding ${quote(label)} is unknown`,
      'Name one with --encoding.',
    );
  }
  return { name: encodingNamed(given ?? UTF8) ?? UTF8, markBytes: 0 };
}

export function isUtf8Encoding({ name }: TextEncoding): boolean {
  return name === UTF8;
}

async function* transcoded(
  document: string,
  chunks: Chunks,
  { name, markBytes }: TextEncoding,
): Chunks {
  const decoder =
    name === 'latin1' || name === UTF8
      ? undefined
      : new TextDecoder(name, { fatal: true, ignoreBOM: true });
  let lines = 1;
  const decode = (chunk?: Uint8Array): Buffer => {
    try {
      const text = decoder
        ? decoder.decode(chunk, { stream: chunk !== undefined })
        : Buffer.from(chunk ?? []).toString('latin1');
      for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
      return Buffer.from(text);
    } catch {
      throw new BrokenInput(
        document,
        `from line ${lines} on it is not ${name}, or it is cut short`,
        'Name its encoding with --encoding.',
      );
    }
  };
  let skip = markBytes;
  for await (const chunk of chunks) {
    yield name === UTF8 ? chunk.subarray(skip) : decode(chunk.subarray(skip));
    skip = 0;
  }
  yield decode();
}

/**
 * The content in UTF-8 without a byte order mark, with a head of `headBytes`. UTF-8 itself is
 * checked by whoever reads it.
 */
export function asUtf8(
  document: string,
  content: Peeked,
  encoding: TextEncoding,
  headBytes: number,
): Promise<Peeked> {
  const asItIs = isUtf8Encoding(encoding) && encoding.markBytes === 0;
  return peek(asItIs ? content.chunks : transcoded(document, content.chunks, encoding), headBytes);
}
