/** A local file with synchronous reads. The reader cannot wait for a promise, but a worker is allowed to block. */

import type { OpenFile } from '../../format/pages.js';

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export function blobFile(blob: Blob): OpenFile {
  return {
    size: blob.size,
    read(into, position) {
      const bytes = new FileReaderSync().readAsArrayBuffer(
        blob.slice(position, position + into.length),
      );
      into.set(new Uint8Array(bytes));
      return bytes.byteLength;
    },
    close: () => undefined,
  };
}
