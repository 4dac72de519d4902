/** JSON-LD, through jsonld-streaming-parser, without a network. */
import { constants } from 'node:buffer';
import { readFileSync } from 'node:fs';
import type * as RDF from '@rdfjs/types';
import { JsonLdParser } from 'jsonld-streaming-parser';
import { explainSystemError, messageOf, printable } from '../../../errors.js';
import { formatBytes } from '../../../units.js';
import { type Reading, textOf } from './reading.js';

/**
 * The parser's work for each value grows with its depth, so this limit is lower than the others.
 */
const MAX_JSON_NESTING = 256;

function lineAt(text: string, position: number): number {
  return text.slice(0, position).split(/\r\n?|\n/).length;
}

/** The parser would accept a text that is cut short, so JSON.parse sees it first. */
function checkJson(text: string, { faults }: Reading): void {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') {
      for (at++; at < text.length && text[at] !== '"'; ) at += text[at] === '\\' ? 2 : 1;
    } else if (char === ']' || char === '}') depth--;
    else if ((char === '[' || char === '{') && ++depth > MAX_JSON_NESTING) {
      throw faults.refusal(
        lineAt(text, at),
        `objects nest deeper than the limit of ${MAX_JSON_NESTING}.`,
        'LIMIT',
      );
    }
  }
  try {
    JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const cause = printable(messageOf(error).slice(0, 200));
    throw faults.refusal(
      position ? lineAt(text, +position) : undefined,
      `${cause}. Mend it; is it cut short?`,
    );
  }
}

function loadContext(url: string, { contexts, faults }: Reading): object {
  const key = [url, url.replace(/\/$/, ''), `${url}/`].find((name) =>
    Object.hasOwn(contexts, name),
  );
  if (key === undefined) {
    throw faults.refusal(
      undefined,
      `the remote context ${printable(url)} is not fetched. Save a copy, and pass --context URL=FILE.`,
    );
  }
  try {
    return JSON.parse(readFileSync(contexts[key], 'utf8').replace(/^\ufeff/, ''));
  } catch (error) {
    throw error instanceof SyntaxError
      ? faults.refusal(undefined, `the context ${contexts[key]} is not JSON.`)
      : explainSystemError(error, contexts[key]);
  }
}

function parse(text: string, reading: Reading, strictValues: boolean): Promise<RDF.BaseQuad[]> {
  return new Promise((resolve, reject) => {
    const quads: RDF.BaseQuad[] = [];
    // The parser rewraps what a loader throws, so our own error goes straight to the caller.
    const load = async (url: string): Promise<never> => {
      try {
        return loadContext(url, reading) as never;
      } catch (error) {
        reject(error);
        throw error;
      }
    };
    new JsonLdParser({
      baseIRI: reading.base,
      dataFactory: reading.factory,
      documentLoader: { load },
      strictValues,
    })
      .on('data', (quad: RDF.BaseQuad) => quads.push(quad))
      .on('error', (error: Error) =>
        reject(reading.faults.refusal(undefined, printable(error.message.slice(0, 200)))),
      )
      .on('end', () => resolve(quads))
      .end(text);
  });
}

export async function readJsonLd(reading: Reading): Promise<void> {
  let text = '';
  for await (const piece of textOf(reading)) {
    if (text.length + piece.length > constants.MAX_STRING_LENGTH) {
      const cause = `JSON-LD is read whole, up to ${formatBytes(constants.MAX_STRING_LENGTH)}. Convert it to N-Triples.`;
      throw reading.faults.refusal(undefined, cause, 'LIMIT');
    }
    text += piece;
  }
  checkJson(text, reading);
  // JSON-LD itself drops keys and values that it cannot map. That is no error, but must not be
  // silent.
  const quads = await parse(text, reading, true).catch(async (error: unknown) => {
    const kept = await parse(text, reading, false);
    reading.warn(`${messageOf(error)}. As JSON-LD prescribes, this and any like it were left out.`);
    return kept;
  });
  for (const quad of quads) reading.emit(quad, undefined);
}
