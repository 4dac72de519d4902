/** The explorer's worker. It opens one archive, and answers one question at a time. */

import type * as RDF from '@rdfjs/types';
import { Archive } from '../../api/archive.js';
import { messageOf } from '../../common/errors.js';
import { allocate, Container } from '../../format/container.js';
import { PageReader } from '../../format/pages.js';
import { crc32 } from '../../format/portable-crc.js';
import { prefixesOf } from '../../query/prefixes.js';
import { Store } from '../../query/store.js';
import { onBranch } from '../../query/views.js';
import { BrowserStream } from '../../rdfjs/browser-stream.js';
import type { QuadStream } from '../../rdfjs/source.js';
import { spell } from '../../terms/from-rdfjs.js';
import { escapeUnprintable, shortener } from '../../terms/shorten.js';
import {
  type ArchiveFile,
  CANCEL,
  type ShownTerm,
  type WorkerMessage,
  type WorkerRequest,
} from '../protocol.js';
import { blobFile } from './files.js';
import { Network, TooCostly } from './network.js';
import { Questions } from './questions.js';
import { SparqlQuestions } from './sparql-questions.js';

/** A local file up to this size is read whole. */
const WHOLE_BYTES = 2 ** 26;

let network: Network | undefined;
let store: Store | undefined;
let shorten: (term: RDF.Term) => string;
/** By the name of a branch. */
const answerers = new Map<string | undefined, readonly object[]>();

function tell(told: WorkerMessage): void {
  postMessage(told);
}

async function openFile(file: ArchiveFile): Promise<Store> {
  if ('address' in file) {
    network ??= new Network(file, (fetched) => tell({ fetched }));
    return network.open(file.name);
  }
  const source = blobFile(file.blob);
  const pager = source.size > WHOLE_BYTES ? PageReader : undefined;
  return new Store(
    new Container(file.name, allocate(source.size), crc32, source, pager),
  ).prepared();
}

function answerersOf(whole: Store, branch: string | undefined): readonly object[] {
  let own = answerers.get(branch);
  if (own) return own;
  shorten ??= shortener(
    whole.guard(() => prefixesOf(whole)),
    { oboIds: true },
  );
  const archive = new Archive(
    onBranch(whole, branch),
    (quads) => new BrowserStream(quads) as unknown as QuadStream,
  );
  own = [new Questions(archive, network !== undefined), new SparqlQuestions(archive)];
  answerers.set(branch, own);
  return own;
}

function showTerms(_: string, value: unknown): unknown {
  const term = value as RDF.Term | null | undefined;
  if (typeof term?.termType !== 'string') return value;
  const shown = { kind: term.termType, value: term.value, text: '', name: '' } satisfies ShownTerm;
  if (term.termType === 'DefaultGraph') return shown;
  if (term.termType !== 'Literal') {
    return { ...shown, text: spell(term), name: escapeUnprintable(shorten(term)) };
  }
  const name = shorten(term);
  return {
    ...shown,
    name:
      name[0] === '"'
        ? escapeUnprintable(name.slice(name.lastIndexOf('"') + 1))
        : `^^${shorten(term.datatype)}`,
  };
}

async function answer({ file, branch, mayFetchAll, topic, details }: WorkerRequest): Promise<void> {
  try {
    if (network) network.isCancelled = false;
    const opened = (store ??= await openFile(file));
    if (mayFetchAll) network?.allowAll();
    const question = async (): Promise<string> => {
      const own = answerersOf(opened, branch).find((answerer) => topic in answerer) as object;
      return JSON.stringify(await Reflect.apply(Reflect.get(own, topic), own, details), showTerms);
    };
    tell({ answer: await (network ? network.run(question) : question()) });
  } catch (error) {
    if (error instanceof TooCostly) tell({ missingBytes: error.missingBytes });
    // Drop advice about command-line options, which the page does not have.
    else tell({ fault: messageOf(error).replace(/, or raise --\w+/, '') });
  }
}

addEventListener('message', ({ data }: MessageEvent<WorkerRequest | typeof CANCEL>) => {
  if (data !== CANCEL) void answer(data);
  else if (network) network.isCancelled = true;
});
