/** Chromium, and a host for static files on loopback that counts what it sends. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express, { type RequestHandler } from 'express';
import { type Browser, chromium } from 'playwright-core';

export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
    ],
  });
}

export interface StaticHost {
  readonly url: string;
  readonly sent: { requests: number; bytes: number };
  close(): void;
}

/** Each answer waits for `delay` milliseconds. */
export async function hostFolder(
  folder: string,
  { hasRanges = true, delay = 0 } = {},
): Promise<StaticHost> {
  const sent = { requests: 0, bytes: 0 };
  const count: RequestHandler = (_, response, next) => {
    response.on('finish', () => {
      sent.requests++;
      sent.bytes += Number(response.get('Content-Length') ?? 0);
    });
    setTimeout(next, delay);
  };
  const server = express()
    .use(count, express.static(folder, { acceptRanges: hasRanges }))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    sent,
    close: () => server.close().closeAllConnections(),
  };
}
