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
import type { ArchiveFile, ShownTerm, WorkerMessage, WorkerRequest } from '../protocol.js';
import { blobFile, RemoteFile } from './files.js';
import { Questions } from './questions.js';

/** A local file up to this size is read whole. */
const WHOLE_BYTES = 2 ** 26;

let questions: Questions | undefined;
let shorten: (term: RDF.Term) => string;
let fetched = 0;

function tell(told: WorkerMessage): void {
  postMessage(told);
}

function openFile(file: ArchiveFile): Questions {
  const isRemote = 'url' in file;
  const source = isRemote
    ? new RemoteFile(file.url, file.size, (bytes) => tell({ fetched: (fetched += bytes) }))
    : blobFile(file.blob);
  const store = new Store(
    new Container(
      file.name,
      allocate(source.size),
      crc32,
      source,
      isRemote || source.size > WHOLE_BYTES ? PageReader : undefined,
    ),
  ).prepared();
  shorten = shortener(
    store.guard(() => prefixesOf(store)),
    { oboIds: true },
  );
  return new Questions(
    new Archive(onBranch(store), (quads) => new BrowserStream(quads) as unknown as QuadStream),
    isRemote,
  );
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

async function answer({ file, topic, details }: WorkerRequest): Promise<void> {
  fetched = 0;
  try {
    questions ??= openFile(file);
    tell({
      answer: JSON.stringify(await Reflect.apply(questions[topic], questions, details), showTerms),
    });
  } catch (error) {
    // Drop advice about command-line options, which the page does not have.
    tell({ fault: messageOf(error).replace(/, or raise --\w+/, '') });
  }
}

addEventListener('message', ({ data }: MessageEvent<WorkerRequest>) => void answer(data));
