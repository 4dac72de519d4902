/** The latest versions of the main branch as an Atom feed (RFC 4287). */

import { formatInstant, parseDate } from '../../common/dates.js';
import { formatCount } from '../../common/units.js';
import type { VersionInfo } from '../../format/version-table.js';
import { countsText, nameOfVersion } from '../../history/version-names.js';
import { unreadableWarning } from '../../query/unreadable.js';
import type { Versions } from '../../query/versions.js';
import { xmlText } from '../../results/writer.js';
import { PATCH_TYPES } from '../media-types.js';
import { type Answer, type FeedJob, legible } from './job.js';

const ENTRIES = 50;
const ATOM = 'application/atom+xml';

function xmlOf(text: string): string {
  return xmlText(legible(text));
}

function element(name: string, text: string): string {
  return `<${name}>${xmlOf(text)}</${name}>`;
}

interface Link {
  readonly rel: string;
  readonly href: string;
  readonly type?: string;
  readonly title?: string;
}

function link(attributes: Link): string {
  const pairs = Object.entries(attributes).map(([name, value]) => `${name}="${xmlOf(value)}"`);
  return `<link ${pairs.join(' ')}/>`;
}

function linksOf({ index, link: commit }: VersionInfo, root: string): Link[] {
  const links: Link[] = [];
  if (index > 0) {
    const diff = `diff?from=version:${index - 1}&to=version:${index}`;
    links.push(
      { rel: 'alternate', title: 'Changes', type: 'text/html', href: `${root}#/${diff}` },
      { rel: 'related', title: 'Diff', type: PATCH_TYPES[0], href: root + diff },
    );
  }
  links.push({ rel: 'related', title: 'Data', href: `${root}at/version:${index}/data` });
  if (commit) links.push({ rel: 'via', title: 'Commit', href: commit });
  return links;
}

/** Feed readers show only an entry's main link, so the content repeats them all. */
function contentOf(summary: string, links: readonly Link[]): string {
  const anchors = links.map(({ href, title }) => `<a href="${xmlOf(href)}">${title}</a>`);
  return `<content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml">${element('p', summary)}<p>${anchors.join(', ')}</p></div></content>`;
}

function entryOf(version: VersionInfo, time: number, root: string): string {
  const { index, author, message, triples } = version;
  const warning = unreadableWarning([version], [index]);
  const counts = `${countsText(version)}, ${formatCount(triples)} in all.`;
  const summary = warning ? `${counts} Warning: ${warning}` : counts;
  const links = linksOf(version, root);
  const lines = [
    element('id', `${root}at/version:${index}/data`),
    element('title', nameOfVersion(version) + (message ? `: ${message}` : '')),
    element('updated', formatInstant(time)),
    ...(author ? [`<author>${element('name', author)}</author>`] : []),
    ...links.map(link),
    element('summary', summary),
    contentOf(summary, links),
  ];
  return ['<entry>', ...lines.map((line) => `  ${line}`), '</entry>'].join('\n  ');
}

export function answerFeed(versions: Versions, { root, title, modified }: FeedJob): Answer {
  const latest = versions.rows.slice(-ENTRIES).reverse();
  // Atom needs a time for each entry. A version without a date gets that of the next, or else the file's.
  let time = modified;
  const times = latest.map(({ date }) => (time = parseDate(date ?? '')?.first ?? time));
  const lines = [
    element('id', `${root}feed`),
    element('title', `Versions of ${title}`),
    element('updated', formatInstant(Math.max(...times))),
    // It stands in for the entries that have no author.
    `<author>${element('name', title)}</author>`,
    link({ rel: 'self', type: ATOM, href: `${root}feed` }),
    link({ rel: 'alternate', type: 'text/html', href: root }),
    ...latest.map((row, i) => entryOf(versions.describe(row), times[i], root)),
  ];
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n<feed xmlns="http://www.w3.org/2005/Atom">\n  ${lines.join('\n  ')}\n</feed>\n`;
  const warning = unreadableWarning(
    latest.toReversed(),
    latest.map(({ index }) => index),
  );
  return {
    type: ATOM,
    body: new TextEncoder().encode(text),
    isRepeatable: true,
    warnings: warning ? [warning] : [],
  };
}
