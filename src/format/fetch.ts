/** Opens an archive that is not a file: a URL, or bytes. */

import { ALIGNMENT } from '../../succinct/buffers/bytes.js';
import { messageOf, VrdfError } from '../common/errors.js';
import { Container } from './container.js';
import type { Crc32 } from './pages.js';

export async function fetchContainer(url: URL | string, crc32: Crc32): Promise<Container> {
  let bytes: ArrayBuffer;
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    bytes = await response.arrayBuffer();
  } catch (error) {
    const message = `${url} could not be fetched: ${messageOf(error)}. Check the address.`;
    throw new VrdfError('IO', message, { cause: error });
  }
  return new Container(String(url), new Uint8Array(bytes), crc32);
}

/** The bytes are used in place unless their alignment forbids it. */
export function containerOfBytes(bytes: Uint8Array | ArrayBuffer, crc32: Crc32): Container {
  const name = 'the given data';
  if (ArrayBuffer.isView(bytes)) {
    return new Container(
      name,
      bytes.byteOffset % ALIGNMENT === 0 ? bytes : new Uint8Array(bytes),
      crc32,
    );
  }
  if (typeof bytes?.byteLength !== 'number') {
    throw new VrdfError('BAD_OPTION', 'openArchive takes a path, a URL or a Uint8Array.');
  }
  return new Container(name, { buffer: bytes, byteOffset: 0, byteLength: bytes.byteLength }, crc32);
}
