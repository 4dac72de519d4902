/** Brings JSON-LD to its expanded form through jsonld.js, without a network. */

import { readFileSync } from 'node:fs';
import jsonld, { type ActiveContext } from 'jsonld';
import { explainSystemError, messageOf, printable } from '../../../../common/errors.js';
import { DEFAULT_BASE } from '../../../../terms/canonical.js';
import type { Reading } from '../reading.js';
import { isPinned, loadPinned, pinAddresses } from './local-contexts.js';

/**
 * The events of jsonld.js that mean lost data, each with a description and the member that holds an
 * example.
 */
const LOSSES = new Map<string, [kind: string, detail: string]>([
  ['invalid property', ['key without an IRI', 'property']],
  ['free-floating scalar', ['value without a subject', 'value']],
  ['object with only @value', ['value without a subject', 'value']],
  ['object with only @list', ['list without a subject', 'value']],
  ['object with only @language', ['language without a value', 'value']],
  ['reserved @id value', ['ID that looks like a keyword', 'id']],
]);

/**
 * jsonld.js keeps one first context for each mode, and takes any mode that sorts after "json-ld-1.1"
 * for 1.1. A mode of our own keeps `shareDefinitions` away from a program that uses the library too.
 */
const MODE = { processingMode: 'json-ld-1.1-vrdf' };

/**
 * jsonld.js copies the whole context, deeply, on entering and on leaving each node whose type has a
 * context, and loses the text direction on the way. Definitions never change, so they can be
 * shared. Every context inherits these two methods from the first.
 */
async function shareDefinitions(): Promise<void> {
  const first = await jsonld.processContext(null, null, MODE);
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

/** The key of `--context` that stands for a URL. */
function keyOf(url: string, { base, contexts }: Reading): string | undefined {
  return (
    [url, url.replace(/\/$/, ''), `${url}/`].find((name) => Object.hasOwn(contexts, name)) ??
    Object.keys(contexts).find(
      (name) => URL.canParse(name, base) && new URL(name, base).href === url,
    )
  );
}

function isGiven(address: string, reading: Reading): boolean {
  const { base } = reading;
  return URL.canParse(address, base) && keyOf(new URL(address, base).href, reading) !== undefined;
}

function loadContext(url: string, reading: Reading): unknown {
  const { contexts, localContexts, faults } = reading;
  if (localContexts && isPinned(url)) return loadPinned(url, localContexts, faults, parseJsonLd);
  const key = keyOf(url, reading);
  if (key === undefined) {
    const cause = url.startsWith(DEFAULT_BASE)
      ? `the context ${printable(url.slice(DEFAULT_BASE.length))} is not in this input`
      : `the remote context ${printable(url)} is not fetched`;
    throw faults.broken(undefined, cause, 'Save a copy, and pass --context URL=FILE.');
  }
  try {
    return parseJsonLd(readFileSync(contexts[key], 'utf8').replace(/^\ufeff/, ''));
  } catch (error) {
    throw error instanceof SyntaxError
      ? faults.refusal(undefined, `the context ${contexts[key]} is not JSON. Save it again.`)
      : explainSystemError(error, contexts[key]);
  }
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Merges each `@import` into its context, in place. This is needed because jsonld.js caches the first merge
 * of an imported context, and wrongly reuses it for every later import. Invalid imports are left for the
 * library to report.
 */
function mergeImports<Value>(
  value: Value,
  base: string,
  reading: Reading,
  isContext = false,
): Value {
  if (typeof value !== 'object' || value === null) return value;
  for (const [key, member] of Object.entries(value)) {
    mergeImports(member, base, reading, key === '@context' || (isContext && Array.isArray(value)));
  }
  if (!isContext || !isPlainObject(value)) return value;
  const own: Record<string, unknown> = value;
  const address = own['@import'];
  if (typeof address !== 'string' || !URL.canParse(address, base)) return value;
  const imported = loadContext(isPinned(address) ? address : new URL(address, base).href, reading);
  const definitions = isPlainObject(imported) && imported['@context'];
  if (!isPlainObject(definitions) || '@import' in definitions) return value;
  delete own['@import'];
  Object.assign(own, { ...definitions, ...own });
  return value;
}

export type OnLoss = (kind: string, example: unknown) => void;

export async function expand(
  document: object,
  line: number | undefined,
  reading: Reading,
  onLoss: OnLoss,
): Promise<unknown[]> {
  await shareDefinitions();
  const { localContexts } = reading;
  if (localContexts) {
    pinAddresses(document, localContexts.folder, localContexts, (address) =>
      isGiven(address, reading),
    );
  }
  mergeImports(document, reading.base, reading);
  let refusal: unknown;
  try {
    return await jsonld.expand(document, {
      ...MODE,
      base: reading.base,
      async documentLoader(url) {
        try {
          // With this tag, the library processes a context once, and not once for each document.
          const tag = isPinned(url) ? { tag: 'static' } : {};
          return {
            documentUrl: url,
            document: mergeImports(loadContext(url, reading), url, reading),
            ...tag,
          };
        } catch (error) {
          // Keep the error, which the library would wrap in a message of its own.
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
