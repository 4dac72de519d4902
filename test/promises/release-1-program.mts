/**
 * A program that names every type of release 1, and every member. It is only compiled, against the
 * built package. Never change it: what it no longer compiles against is a broken promise.
 */
import type * as RDF from '@rdfjs/types';
import type * as Node from 'vrdf';
import * as vrdf from 'vrdf';
import type * as Browser from 'vrdf/browser';
import * as browser from 'vrdf/browser';

type Range = [first: number, last: number];
type Counts = Readonly<Record<string, number>>;

export const codes: Node.ErrorCode[] = [
  'BAD_OPTION',
  'BAD_PATTERN',
  'BAD_VERSION',
  'BAD_QUERY',
  'BAD_INPUT',
  'NOT_AN_ARCHIVE',
  'DAMAGED',
  'TOO_NEW',
  'OUTPUT_EXISTS',
  'READ_ONLY',
  'BUSY',
  'LIMIT',
  'IO',
  'MISSING_PACKAGE',
  'WORKER_FAILED',
];
export const errors: (Error & { code: Browser.ErrorCode })[] = [
  new vrdf.VrdfError('IO', 'message', { cause: 1 }),
  new browser.VrdfError('IO', 'message'),
];

export async function read(term: RDF.Term, variable: RDF.Variable) {
  for (const source of ['a.vrdf', new URL('file:///a'), new Uint8Array(), new ArrayBuffer(0)]) {
    (await browser.openArchive(source)) satisfies Browser.Archive;
    (await vrdf.openArchive(source)) satisfies Node.Archive;
  }
  // A function that gains a parameter must still work as a callback.
  const [archive] = await Promise.all(['a.vrdf'].map(vrdf.openArchive));
  const pattern: Node.Pattern = { subject: term, predicate: '<ex:p>', object: null };
  const page: Node.Page = { offset: 1, limit: undefined };
  const selectors: Node.Selector[] = [0, 'latest', new Date()];
  const ranges: Node.RangeSelector[] = [[0, 'latest'], '0..1'];
  const whens: Node.When[] = [selectors[0], { any: ranges[0] }, { all: ranges[1] }];

  archive.versions satisfies readonly Node.VersionInfo[] satisfies readonly {
    index: number;
    label: string | null;
    date: string | null;
    triples: number;
    added: number;
    removed: number;
    faults?: { skipped: Counts; repaired: Counts };
  }[];
  archive.info() satisfies Node.ArchiveInfo satisfies Record<
    'format' | 'bytes' | 'versions' | 'triples' | 'subjects' | 'predicates' | 'objects',
    number
  > &
    Record<'rdfLayer' | 'verLayer' | 'bits', string> & {
      settings: Readonly<Record<string, unknown>>;
      parts: readonly { name: string; codec: string; bytes: number }[];
    };
  archive.verify();
  [archive.indexOf(), archive.indexOf(null), archive.indexOf(selectors[0])] satisfies number[];
  [
    archive.mat(),
    archive.mat(null, null),
    archive.mat(pattern, whens[0], page),
  ] satisfies (Iterable<RDF.Quad> & Node.Results<RDF.Quad> & { count(): number })[];
  archive.diff(
    undefined,
    0,
    'latest',
    page,
  ) satisfies Node.Results<Node.DiffRow> satisfies Iterable<{
    quad: RDF.Quad;
    added: boolean;
  }>;
  archive.ver(pattern, {
    ...page,
    within: ranges[0],
  }) satisfies Node.Results<Node.VerRow> satisfies Iterable<{
    quad: RDF.Quad;
    versions: Node.VersionRange[] & Range[];
  }>;
  archive.changes(pattern) satisfies Node.Change[] satisfies Record<
    'version' | 'added' | 'removed',
    number
  >[];
  const patterns: Node.JoinPattern[] = [
    { ...pattern, at: variable },
    { at: selectors[0] },
    { at: null },
  ];
  archive.join(patterns, page) satisfies Node.Results<Node.Bindings>;
  const [row] = archive.join([{ object: '?o', at: '?when' }]);
  [row, row.o, row.when] satisfies [Node.Bindings<'when'>, RDF.Term, Range[]];

  const source = archive.source() satisfies Node.ArchiveSource satisfies RDF.Source;
  source.match(term, null, undefined, term) satisfies RDF.Stream & AsyncIterable<RDF.Quad>;
  source.countQuads(term, null, undefined, term) satisfies number;
  [archive.dataset(), archive.dataset(selectors[0])] satisfies RDF.DatasetCore[];

  const options: Node.SparqlOptions = { at: selectors[0], base: 'ex:' };
  const result: Node.SparqlResult = await vrdf.sparql(archive, 'ASK {}', options);
  result.warnings satisfies readonly string[];
  if (result.type === 'ask') result.value satisfies boolean;
  else if (result.type === 'graph') result.quads satisfies AsyncIterable<RDF.Quad>;
  else {
    result.variables satisfies readonly string[];
    result.rows satisfies AsyncIterable<Readonly<Record<string, RDF.Term>>>;
  }
}

export type InBrowsers = [
  Browser.ArchiveInfo,
  Browser.ArchiveSource,
  Browser.Bindings<'when'>,
  Browser.Change,
  Browser.DiffRow,
  Browser.JoinPattern,
  Browser.Page,
  Browser.Pattern,
  Browser.RangeSelector,
  Browser.Results<RDF.Quad>,
  Browser.Selector,
  Browser.VerRow,
  Browser.VersionInfo,
  Browser.VersionRange,
  Browser.When,
];

export async function write(quads: RDF.Quad[], stream: RDF.Stream, later: AsyncIterable<RDF.Quad>) {
  const run = {
    preset: 'small' as 'small' | 'balanced' | 'fast',
    rdfLayer: 'k2' as 'rdfcsa' | 'k2' | 'hdt',
    verLayer: 'tpv' as 'histories' | 'tpv' | 'vpt',
    bits: 'rrr' as 'plain' | 'rrr' | 'sparse' | 'delta' | 'runs',
    rdfcsaVariant: 'base' as 'base' | 'hybrid' | 'rrr' | 'plain',
    psiPeriod: 8,
    workers: 1,
    memory: '1G' as string | number,
    temp: '.',
    signal: new AbortController().signal,
    onProgress: (progress: Node.BuildProgress) =>
      progress satisfies {
        stage: 'scan' | 'merge' | 'encode' | 'write';
        bytesRead: number;
        bytesTotal: number;
      },
  };
  const reading = {
    inputs: [
      'a',
      new URL('file:///a'),
      quads,
      stream,
      later,
      { quads, label: null, date: new Date() },
    ],
    git: '.',
    folders: true,
    manifest: 'm.json',
    lenient: true,
    encoding: 'latin1',
    syntax: 'trig' as 'ntriples' | 'nquads' | 'turtle' | 'trig' | 'rdfxml' | 'jsonld' | 'patch',
    graphs: 'merge' as const,
    base: 'ex:',
    relabel: true,
    contexts: { 'ex:context': 'context.json' },
  };
  // Spread members are not checked against the type, so their names are checked apart.
  [] as (keyof typeof run)[] satisfies (keyof Node.MergeOptions)[];
  [] as (keyof typeof run | keyof typeof reading)[] satisfies (keyof Node.BuildOptions &
    keyof Node.AppendOptions)[];
  const summaries: Node.BuildSummary[] = [
    await vrdf.buildArchive({ ...run, ...reading, output: 'a', force: true }),
    await vrdf.buildArchive({ inputs: ['a'], output: 'a' }),
    await vrdf.appendToArchive({ ...run, ...reading, archive: 'a' }),
    await vrdf.mergeArchives({ ...run, inputs: ['a'], output: 'b', force: true }),
  ];
  summaries satisfies (Record<
    'versions' | 'triples' | 'inputBytes' | 'bytes' | 'seconds',
    number
  > & {
    warnings: readonly string[];
  })[];
  // A stand-in that a program's own tests may have made.
  summaries.push({ versions: 1, triples: 1, inputBytes: 1, bytes: 1, seconds: 1, warnings: [] });
  const layout = 'dumps' as 'dumps' | 'changesets' | 'bear-tb' | 'patch';
  const options: Node.ExportOptions = {
    archive: 'a',
    output: 'b',
    layout,
    gzip: true,
    force: true,
    signal: run.signal,
  };
  (await vrdf.exportArchive(options)) satisfies { versions: number };
}
