/**
 * Memento (RFC 7089). `/sparql` and `/fragments` are original resources and their own TimeGates, and
 * redirect to the mementos under `/at/`. Only a version with a date is a memento.
 */

import { parseDate } from '../common/dates.js';
import { quote } from '../common/errors.js';
import type { VersionInfo } from '../format/version-table.js';
import { rowAt } from '../query/version-lookup.js';
import type { Edition } from './editions.js';
import { type Exchange, HEADER_CHARS } from './exchange.js';
import { vary } from './negotiation.js';
import { Refusal } from './refusal.js';

export type Service = 'sparql' | 'fragments';

const HTTP_DATE = /^\w{3}, (\d\d?) \w{3} \d{4} \d\d:\d\d:\d\d GMT$/;

function timeOf({ date }: VersionInfo): number {
  return parseDate(date ?? '')?.first ?? Number.NaN;
}

function httpDateOf(version: VersionInfo): string {
  return new Date(timeOf(version)).toUTCString();
}

/** The versions that have a date, in order of time. */
function mementosOf({ versions }: Edition): VersionInfo[] {
  return versions.rows
    .filter((version) => !Number.isNaN(timeOf(version)))
    .sort((a, b) => timeOf(a) - timeOf(b));
}

function negotiate(edition: Edition, header: string): VersionInfo {
  const time = Date.parse(header);
  // `Date.parse` would take 31 February for a day in March.
  if (new Date(time).getUTCDate() !== Number(HTTP_DATE.exec(header)?.[1])) {
    throw new Refusal(
      400,
      `Accept-Datetime cannot be ${quote(header)}. Write it like Mon, 15 Jan 2024 09:30:00 GMT.`,
    );
  }
  const mementos = mementosOf(edition);
  if (mementos.length === 0) {
    throw new Refusal(
      406,
      'no version of this archive has a date. Leave out Accept-Datetime, and name a version with /at/VERSION/.',
    );
  }
  // The header has whole seconds. For a time before all mementos, the RFC asks for the first.
  return mementos.findLast((version) => timeOf(version) < time + 1000) ?? mementos[0];
}

/**
 * Whether the selector will always name the same version, as a memento must. The next append may change the
 * meaning of `latest`, of a branch, or of a date that no version is later than.
 */
function isLasting({ versions }: Edition, selector: string): boolean {
  const name = selector.replace(/~\d+$/, '');
  const { everyRow, lineage } = versions;
  if (everyRow.some(({ label, tags }) => label === name || tags?.includes(name))) {
    return name !== 'latest';
  }
  const isHead = lineage.branches.some(
    (own) => name === own.name || name.startsWith(`${own.name}@`),
  );
  if (name === 'latest' || name.startsWith('branch:') || isHead) return false;
  const date = parseDate(name);
  return !date || versions.rows.some((version) => timeOf(version) > date.last);
}

/** The version that a request is about; or undefined, once it has been redirected to a memento. */
export function versionFor(exchange: Exchange, service: Service): number | undefined {
  const { request, response, edition, root, search, selector } = exchange;
  const map = service === 'sparql' ? `?of=sparql${search.replace('?', '&')}` : search;
  const links = [
    `<${root}${service}${search}>; rel="original timegate"`,
    `<${root}timemap${map}>; rel="timemap"; type="application/link-format"`,
  ];
  // Each link repeats the query.
  const header = [links.join(', '), links[0]].find((text) => text.length <= HEADER_CHARS.link);
  if (header) response.setHeader('Link', header);
  const version = rowAt(edition.versions, edition.selectors.resolve(selector));
  if (selector !== undefined) {
    if (!Number.isNaN(timeOf(version)) && isLasting(edition, selector)) {
      response.setHeader('Memento-Datetime', httpDateOf(version));
    }
    return version.index;
  }
  const wanted = request.headers['accept-datetime'] as string | undefined;
  vary(response, 'Accept-Datetime');
  if (wanted === undefined) return version.index;
  const memento = negotiate(edition, wanted);
  const location = `${root}at/version:${memento.index}/${service}${search}`;
  // The RFC lets a TimeGate answer with the memento itself.
  if (location.length > HEADER_CHARS.location) {
    response.setHeader('Memento-Datetime', httpDateOf(memento));
    return memento.index;
  }
  // After a 302, a client would drop the body of its POST.
  exchange.redirect(request.method === 'POST' ? 307 : 302, location);
  return undefined;
}

/**
 * Sends the TimeMap of `/fragments`, or of `/sparql` with `of=sparql`. The other parameters belong to that
 * resource.
 */
export function sendTimeMap(exchange: Exchange): Promise<void> {
  const { edition, root, search: own } = exchange;
  const service = /^\?of=sparql(&|$)/.test(own) ? 'sparql' : 'fragments';
  const search = own.replace(/^\?of=\w+(&|$)/, (_, more) => (more ? '?' : ''));
  const mementos = mementosOf(edition);
  if (mementos.length * search.length > 2 ** 26) {
    throw new Refusal(
      414,
      'the parameters are too long to repeat for each version. Ask for /timemap without them.',
    );
  }
  const span =
    mementos.length > 0
      ? `; from="${httpDateOf(mementos[0])}"; until="${httpDateOf(mementos[mementos.length - 1])}"`
      : '';
  const links = [
    `<${root}${service}${search}>; rel="original"`,
    `<${root}${service}${search}>; rel="timegate"`,
    `<${root}timemap${own}>; rel="self"; type="application/link-format"${span}`,
    ...mementos.map((version, i) => {
      const relation = `${i === 0 ? 'first ' : ''}${i === mementos.length - 1 ? 'last ' : ''}memento`;
      return `<${root}at/version:${version.index}/${service}${search}>; rel="${relation}"; datetime="${httpDateOf(version)}"`;
    }),
  ];
  return exchange.sendTagged('application/link-format', Buffer.from(`${links.join(',\n')}\n`));
}
