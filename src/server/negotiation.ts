/** Picks a media type or a content coding by the request's headers (RFC 9110, section 12). */

import type { ServerResponse } from 'node:http';
import { type Accept, parseAccept } from 'hono/utils/accept';

const NO_MATCH = -1;

/** Tells caches that the answer depends on this header of the request. */
export function vary(response: ServerResponse, name: string): void {
  const names = response.getHeader('Vary') as string | undefined;
  if (names?.split(', ').includes(name)) return;
  response.setHeader('Vary', names ? `${names}, ${name}` : name);
}

/** How closely an item of the header names the offer. Everything that we send is UTF-8. */
function closenessOf({ type, params }: Accept, offer: string): number {
  const parameters = Object.entries(params).filter(([name]) => name.toLowerCase() !== 'q');
  if (!parameters.every((pair) => /^charset,(utf-8|\*)$/i.test(pair.join()))) return NO_MATCH;
  const name = type.toLowerCase();
  if (name === offer) return parameters.length > 0 ? 3 : 2;
  if (name === '*/*' || name === '*') return 0;
  return name.endsWith('/*') && offer.startsWith(name.slice(0, -1)) ? 1 : NO_MATCH;
}

/**
 * An offer has the quality of the item that names it most closely. Ties go to the closer match, then to the
 * client's order if `followsClient`, and then to the order of `offers`.
 */
export function preferred<Offer extends string>(
  header: string,
  offers: readonly Offer[],
  followsClient = true,
): Offer | undefined {
  const items = parseAccept(header);
  const ranked = offers.flatMap((offer) => {
    const matches = items.map((item) => closenessOf(item, offer));
    const closeness = matches.reduce((a, b) => Math.max(a, b), NO_MATCH);
    const place = matches.indexOf(closeness);
    if (closeness === NO_MATCH || items[place].q === 0) return [];
    return { offer, quality: items[place].q, closeness, place: followsClient ? place : 0 };
  });
  ranked.sort((a, b) => b.quality - a.quality || b.closeness - a.closeness || a.place - b.place);
  return ranked.at(0)?.offer;
}
