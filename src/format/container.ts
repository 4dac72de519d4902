/** The file's header and table of sections, as `docs/format.md` specifies them. */

import { ALIGNMENT, ByteReader } from '../../succinct/buffers/bytes.js';
import type { Pager } from '../../succinct/buffers/lazy.js';
import { damaged, explainArchiveError, quote, tooNew, VrdfError } from '../common/errors.js';
import { formatBytes } from '../common/units.js';
import { HEADER_BYTES, MAGIC, statedSizeOf } from './header.js';
import { type Crc32, type FileBytes, type OpenFile, type PageReader, PageSums } from './pages.js';
import { SECTIONS, type SectionName } from './sections.js';

export const FORMAT_VERSION = 1;

const ENTRY_BYTES = 56;
const NAME_BYTES = 16;
const MAX_SECTIONS = 1024;
/** A reader that does not know a section with this flag passes over it. */
const OPTIONAL = 1;
const SLICE_BYTES = 2 ** 30;

export interface SectionInfo {
  readonly name: string;
  readonly codec: string;
  readonly optional: boolean;
  readonly bytes: number;
  readonly checksum: number;
}

export interface Section extends SectionInfo {
  readonly offset: number;
}

export function headBytes(sectionCount: number): number {
  return HEADER_BYTES + sectionCount * ENTRY_BYTES;
}

/** The header and table of a file in which `sections` follow them end to end. */
export function writeHead(sections: readonly SectionInfo[], crc32: Crc32): Uint8Array {
  const head = new Uint8Array(headBytes(sections.length));
  const data = new DataView(head.buffer);
  let offset = head.length;
  sections.forEach((section, index) => {
    const entry = headBytes(index);
    head.set(new TextEncoder().encode(section.name), entry);
    head.set(new TextEncoder().encode(section.codec), entry + NAME_BYTES);
    data.setBigUint64(entry + 32, BigInt(offset), true);
    data.setBigUint64(entry + 40, BigInt(section.bytes), true);
    data.setUint32(entry + 48, section.checksum, true);
    data.setUint32(entry + 52, section.optional ? OPTIONAL : 0, true);
    offset += section.bytes;
  });
  head.set(MAGIC);
  data.setUint32(8, FORMAT_VERSION, true);
  data.setUint32(12, sections.length, true);
  data.setBigUint64(16, BigInt(offset), true);
  data.setUint32(24, crc32(head.subarray(HEADER_BYTES), 0), true);
  data.setUint32(28, crc32(head.subarray(0, 28), 0), true);
  return head;
}

/** Checks the first HEADER_BYTES of a file of `size` bytes, before the rest is read. */
export function checkHeader(name: string, header: Uint8Array, size: number, crc32: Crc32): void {
  const wrong = MAGIC.filter((byte, i) => i < header.length && header[i] !== byte).length;
  if (size === 0 || wrong > (size < HEADER_BYTES ? 0 : 1)) {
    throw new VrdfError('NOT_AN_ARCHIVE', `${name} is not an archive. Make one with: vrdf build`);
  }
  if (size < HEADER_BYTES) throw damaged(name, 'it is cut short');
  const data = new DataView(header.buffer, header.byteOffset, HEADER_BYTES);
  const version = data.getUint32(8, true);
  const intact = data.getUint32(28, true) === crc32(header.subarray(0, 28), 0);
  if (!intact || wrong > 0 || version === 0) throw damaged(name, 'its header fails its checksum');
  if (version > FORMAT_VERSION) throw tooNew(name, `format ${version}`);
  const expected = statedSizeOf(header);
  if (size !== expected) {
    const fault = size < (expected ?? 0) ? 'it is cut short' : 'it has grown';
    throw damaged(name, `${fault}: ${size} bytes, where ${expected} were written`);
  }
}

/** `readFile` is limited to 2 GiB and a Uint8Array to 4 GiB, but an ArrayBuffer can be larger. */
export function allocate(size: number): FileBytes {
  try {
    return { buffer: new ArrayBuffer(size), byteOffset: 0, byteLength: size };
  } catch {
    throw new VrdfError('LIMIT', `a file of ${formatBytes(size)} does not fit in memory.`);
  }
}

/** Cuts a range into views, and yields each with its position. */
export function* slicesOf(
  { buffer, byteOffset }: FileBytes,
  start: number,
  end: number,
): Iterable<[Uint8Array, number]> {
  for (let at = start; at < end; at += SLICE_BYTES) {
    yield [new Uint8Array(buffer, byteOffset + at, Math.min(SLICE_BYTES, end - at)), at];
  }
}

/** The entries of the table, as far as the start of a file has them. Nothing is checked. */
export function sectionsIn(head: Uint8Array): Section[] {
  const data = new DataView(head.buffer, head.byteOffset, head.length);
  const text = (start: number): string =>
    String.fromCharCode(...head.subarray(start, start + NAME_BYTES)).replace(/\0+$/, '');
  const length = Math.min(data.getUint32(12, true), (head.length - HEADER_BYTES) / ENTRY_BYTES);
  return Array.from({ length }, (_, index) => {
    const at = headBytes(index);
    return {
      name: text(at),
      codec: text(at + NAME_BYTES),
      offset: Number(data.getBigUint64(at + 32, true)),
      bytes: Number(data.getBigUint64(at + 40, true)),
      checksum: data.getUint32(at + 48, true),
      optional: (data.getUint32(at + 52, true) & OPTIONAL) !== 0,
    };
  });
}

/** A file's sections. No byte of them is used before its checksum has been checked. */
export class Container {
  readonly sections: Section[] = [];
  /** Set if pages are read as they are needed. */
  readonly pager: Pager | undefined = undefined;

  /**
   * With a `source`, `file` starts empty. It is then read whole, unless it has page checksums and
   * there is a `Reader` for those. The browser's reader has none, and so is smaller.
   */
  constructor(
    readonly name: string,
    readonly file: FileBytes,
    private readonly crc32: Crc32,
    private readonly source?: OpenFile,
    Reader?: typeof PageReader,
  ) {
    this.readTable();
    const pages = this.sections.at(-1);
    if (source && Reader && pages?.name === 'pages' && pages.codec === SECTIONS.pages) {
      this.fill(pages.offset, file.byteLength);
      this.checkSection(pages);
      this.pager = new Reader(source, file.buffer, this.pageSums(pages));
    } else {
      this.fill(headBytes(this.sections.length), file.byteLength);
      for (const section of this.sections) this.checkSection(section);
    }
  }

  /** Checks the checksums that opening did not. */
  checkRest(): void {
    this.pager?.need(0, this.file.byteLength);
    for (const section of this.pager ? this.sections : []) this.checkSection(section);
    const pages = this.find('pages');
    if (pages?.codec === SECTIONS.pages) this.pageSums(pages).checkAll(this.file);
  }

  close(): void {
    this.source?.close();
  }

  find(name: string): Section | undefined {
    return this.sections.find((section) => section.name === name);
  }

  /** A section that must be there, and must have `codec` if one is given. */
  open(name: string, codec?: string): { codec: string; from: ByteReader } {
    const section = this.find(name);
    if (!section) throw damaged(this.name, `its section ${quote(name)} is missing`);
    if (section.codec !== (codec ?? section.codec)) {
      throw tooNew(this.name, `codec ${quote(section.codec)}`);
    }
    const { buffer, byteOffset } = this.file;
    const from = new ByteReader(buffer, byteOffset + section.offset, section.bytes, this.pager);
    return { codec: section.codec, from };
  }

  /** Undefined if it is missing, or has a codec of a later release. */
  openOptional(name: SectionName): ByteReader | undefined {
    return this.find(name)?.codec === SECTIONS[name] ? this.open(name).from : undefined;
  }

  private readTable(): void {
    const { name, file, crc32 } = this;
    const size = file.byteLength;
    this.fill(0, Math.min(size, HEADER_BYTES));
    checkHeader(name, this.slice(0, Math.min(size, HEADER_BYTES)), size, crc32);
    const data = new DataView(file.buffer, file.byteOffset, size);
    const count = data.getUint32(12, true);
    let offset = headBytes(count);
    if (count > MAX_SECTIONS || offset > size) throw damaged(name, 'it has too many sections');
    this.fill(HEADER_BYTES, offset);
    if (data.getUint32(24, true) !== this.checksum(HEADER_BYTES, offset)) {
      throw damaged(name, 'its table of sections fails its checksum');
    }
    for (const section of sectionsIn(this.slice(0, offset))) {
      const end = offset + section.bytes;
      const placed = section.offset === offset && end <= size && end % ALIGNMENT === 0;
      if (!placed || this.find(section.name)) throw damaged(name, 'its sections overlap');
      this.sections.push(section);
      offset = end;
    }
    if (offset !== size) throw damaged(name, 'its sections do not fill it');
  }

  private fill(start: number, end: number): void {
    if (!this.source) return;
    for (const [slice, at] of slicesOf(this.file, start, end)) {
      if (this.source.read(slice, at) < slice.length) throw damaged(this.name, 'it is cut short');
    }
  }

  private checkSection({ name, offset, bytes, checksum }: Section): void {
    if (checksum === this.checksum(offset, offset + bytes)) return;
    throw damaged(this.name, `its section ${quote(name)} fails its checksum`);
  }

  private pageSums({ offset }: Section): PageSums {
    try {
      return new PageSums(
        this.open('pages').from,
        headBytes(this.sections.length),
        offset,
        this.crc32,
      );
    } catch (error) {
      throw explainArchiveError(this.name, error);
    }
  }

  private slice(start: number, end: number): Uint8Array {
    return new Uint8Array(this.file.buffer, this.file.byteOffset + start, end - start);
  }

  private checksum(start: number, end: number): number {
    let crc = 0;
    for (const [slice] of slicesOf(this.file, start, end)) crc = this.crc32(slice, crc);
    return crc;
  }
}
