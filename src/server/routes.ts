/** The routes with short answers: the SPARQL 1.1 Protocol, fragments, the feed and the health check. */

import { isAscii, isUtf8 } from 'node:buffer';
import { quote } from '../common/errors.js';
import { PLACE_NAMES } from '../query/id-pattern.js';
import { DEFAULT_BASE, isAbsoluteIri } from '../terms/canonical.js';
import { type Exchange, single } from './exchange.js';
import type { SparqlJob } from './jobs/job.js';
import { notAcceptable, QUAD_TYPES, SOLUTION_TYPES, TRIPLE_TYPES } from './media-types.js';
import { versionFor } from './memento.js';
import { beingReplaced, Refusal } from './refusal.js';
import { bodyOf } from './request-body.js';
import { sendBody } from './send.js';

const FORM = 'application/x-www-form-urlencoded';
const QUERY = 'application/sparql-query';
const READ_ONLY = 'an archive is read-only, so updates are refused.';

/** The query is the body, or else a parameter. */
async function postedParameters(exchange: Exchange): Promise<URLSearchParams> {
  const { request } = exchange;
  const body = await bodyOf(request);
  const [type, ...rest] = (request.headers['content-type'] ?? '').toLowerCase().split(/\s*;\s*/);
  if (type === 'application/sparql-update') throw new Refusal(400, READ_ONLY);
  if (type !== FORM && type !== QUERY) {
    throw new Refusal(
      415,
      `a query cannot be sent as ${quote(type)}. Set Content-Type to ${QUERY} or ${FORM}.`,
    );
  }
  if (
    !isUtf8(body) ||
    rest.some((part) => /^charset=(?!"?(utf-?8|us-ascii))/.test(part) && !isAscii(body))
  ) {
    throw new Refusal(400, 'the body is not UTF-8. Send it as UTF-8.');
  }
  if (type === FORM) return exchange.parameters(body.toString());
  const parameters = exchange.parameters();
  parameters.append('query', body.toString());
  return parameters;
}

function datasetOf(parameters: URLSearchParams): SparqlJob['dataset'] {
  // Forms send the fields that were left empty too.
  const [from, named] = ['default-graph-uri', 'named-graph-uri'].map((name) =>
    parameters.getAll(name).filter(Boolean),
  );
  const bad = [...from, ...named].find((iri) => !isAbsoluteIri(iri) || /[\s<>"]/.test(iri));
  if (bad) {
    throw new Refusal(
      400,
      `the graph ${quote(bad)} is not an absolute IRI. Write one without brackets, like version:0.`,
    );
  }
  return from.length + named.length > 0 ? { from, named } : undefined;
}

export async function serveSparql(exchange: Exchange): Promise<void> {
  const { request, edition, endpoint, root } = exchange;
  const parameters =
    request.method === 'POST' ? await postedParameters(exchange) : exchange.parameters();
  if (parameters.has('update')) throw new Refusal(400, READ_ONLY);
  const version = versionFor(exchange, 'sparql');
  if (version === undefined) return;
  const text = single(parameters, 'query');
  const graphType = exchange.accepted(TRIPLE_TYPES);
  if (text !== undefined) {
    const solutionType = exchange.accepted(Object.keys(SOLUTION_TYPES));
    const verbatim = single(parameters, 'verbatim') === 'true';
    return exchange.answer({
      kind: 'sparql',
      text,
      version,
      base: DEFAULT_BASE,
      dataset: datasetOf(parameters),
      solutionType,
      graphType,
      verbatim,
    });
  }
  if (
    exchange.accepted([...TRIPLE_TYPES, 'text/html']) === 'text/html' &&
    request.method !== 'POST'
  ) {
    return exchange.redirect(303, `${root}#/sparql?at=version:${version}`);
  }
  if (!graphType || parameters.size > 0 || request.method === 'POST') {
    throw new Refusal(400, 'the query is missing. Give it as the parameter "query".');
  }
  return exchange.answer({
    kind: 'service',
    root,
    endpoint,
    title: edition.title,
    version,
    type: graphType,
  });
}

export async function serveFragment(exchange: Exchange): Promise<void> {
  const { root, endpoint, search, edition } = exchange;
  const parameters = exchange.parameters();
  const version = versionFor(exchange, 'fragments');
  if (version === undefined) return;
  const types = edition.hasGraphs ? QUAD_TYPES : [...QUAD_TYPES, ...TRIPLE_TYPES];
  const type = exchange.accepted(types);
  if (!type) throw notAcceptable('these fragments', [...new Set(types)]);
  const page = single(parameters, 'page') ?? '1';
  if (!/^[1-9]\d{0,11}$/.test(page)) {
    throw new Refusal(400, `the page cannot be ${quote(page)}. Give a whole number from 1.`);
  }
  const terms = PLACE_NAMES.map((name) => single(parameters, name) ?? '');
  return exchange.answer({
    kind: 'fragment',
    version,
    terms,
    page: Number(page),
    type,
    root,
    endpoint,
    url: endpoint + search,
  });
}

export function serveFeed(exchange: Exchange): Promise<void> {
  const { root, edition } = exchange;
  if (exchange.parameters().has('branch')) {
    throw new Refusal(
      400,
      'the feed follows only the main branch. Leave out the parameter "branch".',
    );
  }
  const modified = edition.modified.getTime();
  return exchange.answer({ kind: 'feed', root, title: edition.title, modified });
}

/** It runs no query, so a server that is only busy still counts as healthy. */
export function sendHealth({ response, edition }: Exchange): Promise<void> {
  if (edition.isOverwritten()) throw beingReplaced();
  response
    .setHeader('Content-Type', 'application/json; charset=utf-8')
    .setHeader('Cache-Control', 'no-store');
  const health = { status: 'ok', versions: edition.versions.count };
  return sendBody(response, Buffer.from(`${JSON.stringify(health)}\n`));
}
