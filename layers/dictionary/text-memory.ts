/** Copies strings into and out of a block of memory. Node's Buffer is fastest, and is used if it exists. */

export interface TextMemory {
  /** Writes UTF-8, and returns the number of bytes. */
  write(text: string, at: number): number;
  ascii(start: number, end: number): string;
  utf16(start: number, end: number): string;
}

const ENCODER = new TextEncoder();
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

export function decodeUtf8(bytes: Uint8Array): string {
  return UTF8.decode(bytes);
}

class NodeText implements TextMemory {
  constructor(private readonly bytes: Buffer) {}

  write(text: string, at: number): number {
    return this.bytes.write(text, at);
  }

  ascii(start: number, end: number): string {
    return this.bytes.toString('latin1', start, end);
  }

  utf16(start: number, end: number): string {
    return this.bytes.toString('ucs2', start, end);
  }
}

class StandardText implements TextMemory {
  private readonly wide = new TextDecoder('utf-16le', { ignoreBOM: true });

  constructor(private readonly bytes: Uint8Array) {}

  write(text: string, at: number): number {
    return ENCODER.encodeInto(text, this.bytes.subarray(at)).written;
  }

  ascii(start: number, end: number): string {
    return decodeUtf8(this.bytes.subarray(start, end));
  }

  utf16(start: number, end: number): string {
    return this.wide.decode(this.bytes.subarray(start, end));
  }
}

export function textMemory(buffer: ArrayBuffer): TextMemory {
  const { Buffer } = globalThis;
  return Buffer ? new NodeText(Buffer.from(buffer)) : new StandardText(new Uint8Array(buffer));
}
