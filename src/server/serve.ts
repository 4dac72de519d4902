/** Starts and stops the HTTP server. */

import { once } from 'node:events';
import { createServer, type Server, type ServerResponse, STATUS_CODES } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { badOption, messageOf, printable } from '../common/errors.js';
import { formatBytes } from '../common/units.js';
import { VrdfError } from '../common/vrdf-error.js';
import { type AccessLog, logMalformed, logRequest } from './access-log.js';
import { makeApp } from './app.js';
import { Editions } from './editions.js';
import { QueryThreads } from './jobs/threads.js';
import { limitsOf, publicUrlOf, type ServeOptions, type Serving } from './options.js';

const MAX_HEADER_BYTES = 2 ** 16;
/** An idle connection is closed this long after its query's time limit. */
const IDLE_MILLISECONDS = 60_000;
/** On shutdown, the last answers get this long to reach their clients. */
const FLUSH_MILLISECONDS = 1000;

const LISTEN_CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port; 0 picks a free one',
  EACCES: 'the port is not allowed. Choose one above 1023 with --port',
};

/** Answers a request that is not valid HTTP, and so reaches no route. */
function refuseRaw(error: NodeJS.ErrnoException, socket: Socket, log: AccessLog | undefined): void {
  // A connection that broke is no request.
  if (!socket.writable) return void socket.destroy();
  const [status, cause] =
    error.code === 'HPE_HEADER_OVERFLOW'
      ? [
          431,
          `the address and the headers are longer than ${formatBytes(MAX_HEADER_BYTES)}. Send a long query with POST.`,
        ]
      : error.code === 'ERR_HTTP_REQUEST_TIMEOUT'
        ? [408, 'the request took too long to arrive.']
        : [400, `this is not valid HTTP (${error.message}). Percent-encode the address.`];
  const answer = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nContent-Type: text/plain\r\nConnection: close\r\n\r\n${cause}\n`;
  if (log) logMalformed(log, socket, status, answer.length);
  socket.end(answer, () => socket.destroy());
}

async function listen(server: Server, host: string, port: number): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), 'listening');
    return server.address() as AddressInfo;
  } catch (error) {
    const cause =
      LISTEN_CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ??
      `${messageOf(error)}. Give an address of this machine with --host`;
    throw new VrdfError('IO', `cannot listen on ${printable(host)}, port ${port}: ${cause}.`, {
      cause: error,
    });
  }
}

export async function serveArchive(options: ServeOptions): Promise<Serving> {
  const {
    archive,
    host = '127.0.0.1',
    port = 3030,
    cors = true,
    onAccess: log,
    onWarning: warn = (message) => console.error(`warning: ${message}`),
  } = options;
  const [limits, publicUrl] = [limitsOf(options), publicUrlOf(options)];
  if (typeof archive !== 'string' || /^https?:\/\//i.test(archive)) {
    throw badOption('archive', archive, "a file's path");
  }
  // Node would take an empty host to mean every address.
  if (!host) throw badOption('host', host, 'an address like 127.0.0.1 or 0.0.0.0');
  const editions = await Editions.open(archive, warn);
  const server = createServer({
    maxHeaderSize: MAX_HEADER_BYTES,
    requireHostHeader: false,
    keepAliveTimeout: IDLE_MILLISECONDS,
  });
  let threads: QueryThreads | undefined;
  const unanswered = new Set<ServerResponse>();
  server.on('request', (request, response) => {
    if (log) logRequest(log, request, response);
    unanswered.add(response);
    response.once('close', () => unanswered.delete(response));
    if (!server.listening) response.setHeader('Connection', 'close');
  });
  const answeredWithin = async (milliseconds: number): Promise<void> => {
    const end = performance.now() + milliseconds;
    while (unanswered.size > 0 && performance.now() < end) await sleep(10);
  };
  const stop = async (): Promise<void> => {
    const closed = new Promise((resolve) => server.close(resolve));
    await answeredWithin(limits.shutdownTimeout);
    await threads?.close();
    await answeredWithin(FLUSH_MILLISECONDS);
    server.closeAllConnections();
    await closed;
    await editions.close();
  };
  try {
    const { address, port: bound } = await listen(server, host, port);
    const loopbackName = /^(::1$|(::ffff:)?127\.)/.test(address) ? host.toLowerCase() : undefined;
    threads = new QueryThreads(limits, editions.file);
    server.on(
      'request',
      makeApp(
        { editions, threads, limits, publicUrl, unsent: 0, downloads: 0, warn },
        { hasCors: cors, loopbackName, publicName: publicUrl?.hostname },
      ),
    );
    server
      .on('clientError', (error, socket) => refuseRaw(error, socket as Socket, log))
      .setTimeout(Math.min(2 ** 31 - 1, limits.timeout + IDLE_MILLISECONDS));
    let stopped: Promise<void> | undefined;
    return {
      url: `http://${address.includes(':') ? `[${address}]` : address}:${bound}/`,
      close: () => (stopped ??= stop()),
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
