/** A thread that fetches ranges while the reader's own thread waits. */

import { type MessagePort, workerData } from 'node:worker_threads';
import { messageOf } from '../common/errors.js';
import type { ByteRange } from '../format/signposts.js';
import { fetchRanges, type Piece, type RemoteAddress } from './requests.js';

export interface FetchJob {
  readonly address: RemoteAddress;
  readonly ranges: readonly ByteRange[];
}

export type FetchReply = { readonly pieces: Piece[] } | { readonly fault: string };

/** `done` becomes 1 once the reply has been sent. */
const { port, done } = workerData as { port: MessagePort; done: Int32Array };

function reply(message: FetchReply): void {
  port.postMessage(
    message,
    'pieces' in message ? message.pieces.map(({ bytes }) => bytes.buffer as ArrayBuffer) : [],
  );
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
}

port.on('message', ({ address, ranges }: FetchJob) => {
  fetchRanges(address, ranges).then(
    (pieces) => reply({ pieces }),
    (error: unknown) => reply({ fault: messageOf(error) }),
  );
});
// Node loads its code for this on first use, which should not delay the first request.
void Response;
