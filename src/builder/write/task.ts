/** Joins the sections into one file, under a header with their checksums. */

import { fsyncSync } from 'node:fs';
import { toBytes } from '../../../succinct/buffers/bytes.js';
import { damaged, quote } from '../../common/errors.js';
import { headBytes, type Section, type SectionInfo, writeHead } from '../../format/container.js';
import { crc32, withFile, writeFully } from '../../format/node-file.js';
import { PageSummer } from '../../format/pages.js';
import { OPTIONAL_SECTIONS, SECTIONS, type SectionName } from '../../format/sections.js';
import { type Extent, type OpenSpools, readExactly, withOpenSpools } from '../spool/spool.js';

/** A section as the stages leave it. Each part is padded to the alignment. */
export interface SectionParts {
  readonly name: SectionName;
  /** Needed only for the layers. Every other section has a single codec. */
  readonly codec?: string;
  /** By default, the section's name decides. */
  readonly optional?: boolean;
  readonly parts: readonly (Extent | Uint8Array)[];
  /** Set if the section is copied unread from an archive. It holds the checksum that the copy must have. */
  readonly copied?: {
    readonly archive: string;
    readonly checksum: number;
  };
}

/** A section of an archive, to be copied as it is. */
export function copyOf(
  { name, codec, offset, bytes, checksum, optional }: Section,
  archive: string,
): SectionParts {
  return {
    name: name as SectionName,
    codec,
    parts: [{ path: archive, start: offset, end: offset + bytes }],
    optional,
    copied: { archive, checksum },
  };
}

const COPY_BYTES = 1 << 17;

function* chunksOf(
  part: Extent | Uint8Array,
  files: OpenSpools,
  buffer: Uint8Array,
): Iterable<Uint8Array> {
  if (part instanceof Uint8Array) {
    yield part;
    return;
  }
  for (let at = part.start; at < part.end; at += buffer.length) {
    const chunk = buffer.subarray(0, part.end - at);
    readExactly(files.descriptorOf(part.path), chunk, at);
    yield chunk;
  }
}

/** Writes the archive to a new file, syncs it, and returns its size. */
export function assemble({ sections, path }: { sections: SectionParts[]; path: string }): number {
  const order: string[] = Object.keys(SECTIONS);
  sections.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  const buffer = new Uint8Array(COPY_BYTES);
  return withFile(path, 'wx', (fd) =>
    withOpenSpools((files) => {
      let position = headBytes(sections.length + 1);
      const pages = new PageSummer(position, crc32);
      const write = ({ name, codec, optional, parts, copied }: SectionParts): SectionInfo => {
        const start = position;
        let checksum = 0;
        for (const part of parts) {
          for (const chunk of chunksOf(part, files, buffer)) {
            checksum = crc32(chunk, checksum);
            if (name !== 'pages') pages.add(chunk);
            writeFully(fd, chunk, position);
            position += chunk.length;
          }
        }
        if (copied && copied.checksum !== checksum) {
          throw damaged(copied.archive, `its section ${quote(name)} fails its checksum`);
        }
        return {
          name,
          codec: codec ?? SECTIONS[name] ?? '',
          optional: optional ?? OPTIONAL_SECTIONS.includes(name),
          bytes: position - start,
          checksum,
        };
      };
      const table = sections.map(write);
      table.push(write({ name: 'pages', parts: [toBytes((out) => pages.write(out))] }));
      writeFully(fd, writeHead(table, crc32), 0);
      fsyncSync(fd);
      return position;
    }),
  );
}
