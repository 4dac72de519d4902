/**
 * The table of routes. They write to Node's own response: a web `Response` would cost a stream for each
 * answer, unless Hono's adapter replaced the global class, which a library must not do.
 */

import type { RequestListener, ServerResponse } from 'node:http';
import { getRequestListener, type HttpBindings, RequestError } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { quote } from '../common/errors.js';
import { PUBLISHED_ARCHIVE } from '../explorer/archive-name.js';
import { explorerFiles } from '../export/explorer-files.js';
import { pathOf } from './address.js';
import { type Admission, admit } from './admission.js';
import { sendArchive } from './archive-route.js';
import { serveData, serveDiff } from './downloads.js';
import { Exchange, type Site } from './exchange.js';
import { sendTimeMap } from './memento.js';
import { Refusal, refusalOf } from './refusal.js';
import { sendHealth, serveFeed, serveFragment, serveSparql } from './routes.js';

const ROUTES =
  '/, /sparql, /fragments, /at/VERSION/sparql, /at/VERSION/fragments, /at/VERSION/data, /diff, /feed, /timemap, /health and /archive.vrdf';
/** The name of a branch may have slashes. */
const AT = '/at/:selector{.+}';
const RETRY_SECONDS = 2;
/**
 * If the embedding program lets the adapter replace `Response`, the adapter overlooks the mark on the
 * original. A clone is always of the built-in class.
 */
const SENT = RESPONSE_ALREADY_SENT.clone();

type Router = Hono<{ Bindings: HttpBindings }>;

function notFound(path: string): Refusal {
  return new Refusal(404, `there is nothing at ${quote(path)}. The routes are ${ROUTES}.`);
}

function explain(error: unknown, response: ServerResponse, { warn }: Site): void {
  const { status, message, detail, mayPass } = refusalOf(error);
  if (status === 500) warn(detail ?? message);
  // A broken connection is the only way left to say that the answer is not whole.
  if (response.headersSent) return void response.destroy();
  for (const name of ['ETag', 'Memento-Datetime', 'Last-Modified']) response.removeHeader(name);
  if (mayPass) response.setHeader('Retry-After', RETRY_SECONDS);
  response.statusCode = status;
  response
    .setHeader('Content-Type', 'text/plain; charset=utf-8')
    .setHeader('Cache-Control', 'no-store')
    .end(`${message}\n`);
}

function refuseMethod({ incoming: { method }, outgoing }: HttpBindings, methods: string[]): void {
  const allowed = methods.join(', ');
  outgoing.setHeader('Allow', allowed);
  if (method !== 'OPTIONS') {
    throw new Refusal(
      405,
      `${method} is not allowed here: the archive is read-only. Use one of ${allowed}.`,
    );
  }
  outgoing.writeHead(204).end();
}

function routerOf(site: Site): Router {
  // Paths are matched as they were sent, so a resource has only one address.
  const router: Router = new Hono({
    getPath: (_, options) => pathOf(options?.env?.incoming.url),
  });
  const route = (
    paths: string[],
    serve: (exchange: Exchange) => void | Promise<void>,
    methods = ['GET', 'HEAD'],
  ): void => {
    router.on('ALL', paths, async ({ env }) => {
      const { incoming, outgoing } = env;
      if (methods.includes(incoming.method ?? '')) {
        await serve(new Exchange(site, incoming, outgoing, await site.editions.current()));
      } else refuseMethod(env, methods);
      return SENT;
    });
  };
  route(['/sparql', `${AT}/sparql`], serveSparql, ['GET', 'HEAD', 'POST']);
  route(['/fragments', `${AT}/fragments`], serveFragment);
  route([`${AT}/data`], serveData);
  route(['/diff'], serveDiff);
  route(['/feed'], serveFeed);
  route(['/timemap'], sendTimeMap);
  route(['/health'], sendHealth);
  route([`/${PUBLISHED_ARCHIVE}`], sendArchive);
  for (const [name, bytes] of explorerFiles(site.editions.path)) {
    route(name === 'index.html' ? ['/', `/${name}`] : [`/${name}`], (exchange) =>
      exchange.sendTagged(getMimeType(name) ?? 'application/octet-stream', bytes),
    );
  }
  return router
    .notFound(({ req }) => {
      throw notFound(req.path);
    })
    .onError((error, { env }) => {
      explain(error, env.outgoing, site);
      return SENT;
    });
}

export function makeApp(site: Site, admission: Admission): RequestListener {
  const router = routerOf(site);
  const dispatch = getRequestListener(
    async (request, env) => {
      await router.fetch(request, env);
      // For HEAD, Hono returns a copy, which may be of the replaced class.
      return SENT;
    },
    {
      overrideGlobalObjects: false,
      errorHandler: (error) => {
        throw error;
      },
    },
  );
  return (request, response) => {
    try {
      if (!admit(request, response, admission)) return;
    } catch (error) {
      return explain(error, response, site);
    }
    dispatch(request, response).catch((error) => {
      // The adapter makes no request of a path like /%2e%2e/, which no route has either.
      const cause = error instanceof RequestError ? notFound(pathOf(request.url)) : error;
      explain(cause, response, site);
    });
  };
}
