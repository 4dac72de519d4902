/** Decompresses a stream. The format is detected from its first bytes. */

import { BrokenInput, messageOf, VrdfError } from '../../../common/errors.js';
import { type Chunks, discard, type Peeked, peek } from '../bytes/chunks.js';
import { isZip, onlyMember } from '../bytes/zip.js';
import { isCompressedName } from '../file-names.js';
import { Unsupported } from './feed.js';
import { COMPRESSIONS, formatOf, UNSUPPORTED_COMPRESSIONS } from './registry.js';

/** Enough to find the first header of a tar file, too. */
const MAGIC_BYTES = 512;
const MAX_LAYERS = 3;

async function* explained(name: string, format: string, chunks: Chunks): Chunks {
  try {
    yield* chunks;
  } catch (error) {
    if (error instanceof VrdfError || (error instanceof Error && 'syscall' in error)) throw error;
    throw error instanceof Unsupported
      ? new BrokenInput(
          name,
          `its ${format} data uses ${error.message}, which is unsupported`,
          `Unpack it with ${format} first.`,
        )
      : new BrokenInput(
          name,
          `its ${format} data is damaged or cut short (${messageOf(error)})`,
          'Fetch it again.',
        );
  }
}

/**
 * With `keepZip`, a zip file stays as it is. Otherwise it must hold exactly one file, whose content is
 * returned.
 */
export async function decompressed(name: string, stored: Chunks, keepZip = false): Promise<Peeked> {
  let content = await peek(stored, MAGIC_BYTES);
  const refuse = async (cause: string, remedy: string): Promise<never> => {
    await discard(content.chunks);
    throw new BrokenInput(name, cause, remedy);
  };
  if (content.head.length < 6 && isCompressedName(name)) {
    await refuse('it is cut short', 'Fetch it again.');
  }
  for (let layer = 0; ; layer++) {
    const { head, chunks } = content;
    const other = formatOf(UNSUPPORTED_COMPRESSIONS, head);
    if (other) {
      await refuse(
        `it is packed with ${other.name}, which is unsupported`,
        `Unpack it with ${other.command} first.`,
      );
    }
    const format = formatOf(COMPRESSIONS, head);
    if (!format && (keepZip || !isZip(head))) return content;
    if (layer === MAX_LAYERS) {
      await refuse(`it is compressed more than ${MAX_LAYERS} times over`, 'Unpack it first.');
    }
    content = await peek(
      format ? explained(name, format.name, format.undo(chunks)) : onlyMember(name, chunks),
      MAGIC_BYTES,
    );
  }
}
