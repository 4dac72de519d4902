/** Brings JSON-LD to its expanded form through jsonld.js, without a network. */

import { readFileSync } from 'node:fs';
import jsonld, { type ActiveContext } from 'jsonld';
import { explainSystemError, messageOf, printable } from '../../../../errors.js';
import type { Reading } from '../reading.js';

/** What jsonld.js tells of that is a loss, with the member of the event that shows it. */
const LOSSES = new Map<string, [kind: string, detail: string]>([
  ['invalid property', ['key without an IRI', 'property']],
  ['free-floating scalar', ['value without a subject', 'value']],
  ['object with only @value', ['value without a subject', 'value']],
  ['object with only @list', ['list without a subject', 'value']],
  ['object with only @language', ['language without a value', 'value']],
  ['reserved @id value', ['ID that looks like a keyword', 'id']],
]);

/**
 * jsonld.js copies the whole context, deeply, on entering and on leaving each node whose type has a
 * context, and loses the text direction on the way. Definitions never change, so they can be
 * shared. Every context inherits these two methods from the first.
 */
async function shareDefinitions(): Promise<void> {
  const first = await jsonld.processContext(null, null, {});
  first.clone = function (): ActiveContext {
    return {
      ...this,
      mappings: new Map(this.mappings),
      protected: { ...this.protected },
      inverse: null,
    };
  };
  first.revertToPreviousContext = function (): ActiveContext {
    return this.previousContext ?? this;
  };
}

/** Stands in for `@nest` where its alias has a context, which jsonld.js would ignore. */
export const SCOPED_NEST = 'vrdf:nest';

/** For JSON.parse. The alias becomes an ordinary key, whose members `QuadMaker` gives to the node. */
function reviveScopedNest(_: string, value: unknown): unknown {
  const isAlias =
    value instanceof Object && '@context' in value && '@id' in value && value['@id'] === '@nest';
  return isAlias ? { ...value, '@id': SCOPED_NEST } : value;
}

export function parseJsonLd(text: string): object {
  return JSON.parse(text, text.includes('"@nest"') ? reviveScopedNest : undefined);
}

function loadContext(url: string, { base, contexts, faults }: Reading): unknown {
  const key =
    [url, url.replace(/\/$/, ''), `${url}/`].find((name) => Object.hasOwn(contexts, name)) ??
    Object.keys(contexts).find(
      (name) => URL.canParse(name, base) && new URL(name, base).href === url,
    );
  if (key === undefined) {
    throw faults.refusal(
      undefined,
      `the remote context ${printable(url)} is not fetched. Save a copy, and pass --context URL=FILE.`,
    );
  }
  try {
    return parseJsonLd(readFileSync(contexts[key], 'utf8').replace(/^\ufeff/, ''));
  } catch (error) {
    throw error instanceof SyntaxError
      ? faults.refusal(undefined, `the context ${contexts[key]} is not JSON. Save it again.`)
      : explainSystemError(error, contexts[key]);
  }
}

export type OnLoss = (kind: string, example: unknown) => void;

export async function expand(
  document: object,
  line: number | undefined,
  reading: Reading,
  onLoss: OnLoss,
): Promise<unknown[]> {
  await shareDefinitions();
  let refusal: unknown;
  try {
    return await jsonld.expand(document, {
      base: reading.base,
      async documentLoader(url) {
        try {
          return { documentUrl: url, document: loadContext(url, reading) };
        } catch (error) {
          // The library would wrap it in words of its own.
          refusal = error;
          throw error;
        }
      },
      eventHandler({ event }) {
        const loss = LOSSES.get(event.code);
        if (loss) onLoss(loss[0], event.details[loss[1]]);
      },
    });
  } catch (error) {
    throw (
      refusal ??
      reading.faults.broken(
        line,
        printable(messageOf(error).slice(0, 300).replace(/\.$/, '')),
        'Fix the file.',
      )
    );
  }
}
