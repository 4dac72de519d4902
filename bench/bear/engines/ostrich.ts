/** OSTRICH through its Node binding, which adds 50 µs or more to each query. */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import type * as RDF from '@rdfjs/types';
import { factory } from '../../../src/terms/to-rdfjs.js';
import { rangesOfList } from '../answers.js';
import type { Engine, Setting } from '../engine.js';
import { changedLines, quadOfLine } from '../history.js';

interface Own {
  readonly subject: string;
  readonly predicate: string;
  readonly object: string;
  readonly addition?: boolean;
  readonly versions?: number[];
}

type Call = (...args: unknown[]) => Promise<Own[]>;

async function connect(
  { peers, store }: Setting,
  readOnly: boolean,
): Promise<(method: string) => Call> {
  const binding = createRequire(import.meta.url)(resolve(peers, 'ostrich/ostrich-bindings'));
  const opened = await promisify(binding.fromPath)(`${store}/`, readOnly);
  return (method) => promisify(opened[method].bind(opened));
}

/** It takes a datatype in brackets when appending, and without them in a query. */
function toText(term: RDF.Term, brackets: boolean): string {
  if (term.termType !== 'Literal') {
    return term.termType === 'BlankNode' ? `_:${term.value}` : term.value;
  }
  if (term.language) return `"${term.value}"@${term.language}`;
  const { value } = term.datatype;
  return `"${term.value}"${value.endsWith('XMLSchema#string') ? '' : brackets ? `^^<${value}>` : `^^${value}`}`;
}

function fromText(text: string): RDF.Term {
  if (text[0] !== '"') {
    return text.startsWith('_:') ? factory.blankNode(text.slice(2)) : factory.namedNode(text);
  }
  const close = text.lastIndexOf('"');
  const rest = text.slice(close + 1);
  return factory.literal(
    text.slice(1, close),
    rest[0] === '^'
      ? factory.namedNode(rest.replace(/^\^\^<?|>$/g, ''))
      : rest.slice(1) || undefined,
  );
}

export const ostrich: Engine<Own> = {
  async build(setting) {
    const method = await connect(setting, false);
    let seconds = 0;
    for (let version = 0; version < setting.history.versions; version++) {
      const changes = (['deleted', 'added'] as const).flatMap((kind) =>
        Array.from(changedLines(setting.history, version, kind), (line) => {
          const quad = quadOfLine(line);
          const [subject, predicate, object] = [quad.subject, quad.predicate, quad.object].map(
            (term) => toText(term, true),
          );
          return { subject, predicate, object, addition: kind === 'added' };
        }),
      );
      const start = performance.now();
      await method('append')(version, changes);
      seconds += (performance.now() - start) / 1000;
    }
    await method('close')();
    return { seconds };
  },

  async open(setting) {
    const method = await connect(setting, true);
    const [mat, diff, ver] = ['VersionMaterialized', 'DeltaMaterialized', 'Version'].map((kind) =>
      method(`searchTriples${kind}`),
    );
    return {
      prepare(terms) {
        const [s, p, o] = terms.map((term) => term && toText(term, false));
        return {
          mat: (version) => mat(s, p, o, { version }),
          diff: (version) => diff(s, p, o, { versionStart: 0, versionEnd: version }),
          ver: () => ver(s, p, o, {}),
        };
      },
      read: ({ subject, predicate, object }) => subject.length + predicate.length + object.length,
      normal: ({ subject, predicate, object, addition, versions }) => ({
        quad: {
          subject: fromText(subject),
          predicate: fromText(predicate),
          object: fromText(object),
        },
        added: addition,
        versions: versions && rangesOfList(versions),
      }),
    };
  },
};
