/** One line for each request: time, client, method, target, status, bytes sent and duration. */

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { escaped } from './address.js';

export type AccessLog = (line: string) => void;

const TARGET_CHARS = 2000;
/** As in nginx's log: the client left before it had a status. */
const CLIENT_LEFT = 499;

function startOfLine({ remoteAddress = '-' }: Socket): string {
  return `${new Date().toISOString()} ${remoteAddress}`;
}

/** Logs the request when it ends. Percent-encoding leaves only visible ASCII in the client's text. */
export function logRequest(
  log: AccessLog,
  { socket, method, url = '' }: IncomingMessage,
  response: ServerResponse,
): void {
  const [start, started, before] = [startOfLine(socket), performance.now(), socket.bytesWritten];
  const target = escaped(url.slice(0, TARGET_CHARS)) + (url.length > TARGET_CHARS ? '...' : '');
  let isWhole = false;
  response.once('finish', () => (isWhole = true));
  response.once('close', () => {
    const status = response.headersSent ? response.statusCode : CLIENT_LEFT;
    const cost = `${socket.bytesWritten - before}B ${Math.round(performance.now() - started)}ms`;
    log(`${start} ${method} ${target} ${status} ${cost}${isWhole ? '' : ' incomplete'}`);
  });
}

/** For a request that is not valid HTTP, and so has no method or target. */
export function logMalformed(log: AccessLog, socket: Socket, status: number, bytes: number): void {
  log(`${startOfLine(socket)} - - ${status} ${bytes}B 0ms`);
}
