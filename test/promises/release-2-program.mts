/**
 * A program that names every type and member that release 2 added. It is only compiled, against the
 * built package. Never change it: what it no longer compiles against is a broken promise.
 */
import type * as RDF from '@rdfjs/types';
import * as vrdf from 'vrdf';
import * as history from 'vrdf/history';
import * as engine from 'vrdf/sparql';

type Range = [first: number, last: number];
type Counts = Record<'added' | 'removed', number>;
type Named = { index: number; label: string | null; date: string | null };

export const closed: vrdf.ErrorCode = 'CLOSED';

export async function read(term: RDF.Term, signal: AbortSignal) {
  const archive = await vrdf.openArchive('a.vrdf', { lazy: true } satisfies vrdf.OpenOptions);
  archive.versions[0].tags satisfies readonly string[] | undefined;
  archive.info() satisfies { graphs?: number; quickVersions?: number };
  archive.mat({ graph: term }).count() satisfies number;
  for (const { sparql, explainSparql } of [vrdf, engine]) {
    const options = { at: 0, base: 'ex:', signal, timeout: 1, memory: '1G' };
    (await sparql(archive, '', options satisfies vrdf.SparqlOptions))
      .warnings satisfies readonly string[];
    (await explainSparql(archive, '', options)) satisfies string;
  }
  archive.close();
}

function described(value: vrdf.Described | undefined) {
  value satisfies
    | undefined
    | {
        term: RDF.Term;
        properties?: readonly { predicate: RDF.Term; value: history.Described }[];
        items?: readonly history.Described[];
      };
}

function changed(subjects: readonly vrdf.SubjectChange[]) {
  subjects satisfies readonly {
    subject: RDF.Term;
    graph: RDF.Term;
    via?: readonly RDF.Term[] | undefined;
    label: string | undefined;
    status: 'added' | 'removed' | 'changed';
    changes: readonly vrdf.PropertyChange[];
  }[];
  const { predicate, removed, added } = subjects[0].changes[0];
  predicate satisfies RDF.Term;
  [removed, added].forEach(described);
}

export function tell(archive: vrdf.Archive, term: RDF.Term) {
  for (const from of [vrdf, history]) {
    const page = { pattern: { subject: term }, offset: 0, limit: 1 } satisfies vrdf.DiffOptions;
    changed(from.describeDiff(archive, 0, 'latest', page));
    changed(from.describeDiff(archive, 0));
    for (const about of [undefined, term, '<ex:s>', { predicate: term }]) {
      const [entry] = from.log(archive, about, { limit: 1, rows: 1 } satisfies vrdf.LogOptions);
      entry satisfies vrdf.LogEntry satisfies Named & Counts;
      changed(entry.subjects);
    }
    from.diffStat(archive, 0, 1, { pattern: {} }) satisfies vrdf.DiffStat satisfies Counts & {
      subjects: Counts & { changed: number };
      predicates: readonly (Counts & { term: RDF.Term })[];
    };
    const found = from.search(archive, 'a', { at: 0, limit: 1 } satisfies vrdf.SearchOptions);
    found satisfies vrdf.SearchResult satisfies { hasMore: boolean };
    found.hits[0] satisfies vrdf.SearchHit satisfies {
      term: RDF.Term;
      label: string | undefined;
      versions: Range[];
      describes: readonly { subject: RDF.Term; predicate: RDF.Term; versions: Range[] }[];
    };
    const counts = from.summary(archive, { at: 1, from: 0 } satisfies vrdf.SummaryOptions);
    counts satisfies vrdf.Summary satisfies Record<
      'classes' | 'predicates',
      readonly vrdf.TermCount[]
    >;
    counts.classes[0] satisfies Partial<Counts> & {
      term: RDF.Term;
      count: number;
      before?: number;
    };
    const conditions = { equal: 0, contains: 0, containedIn: 0 } satisfies vrdf.Containment;
    from.findVersions(archive, conditions) satisfies vrdf.VersionInfo[];
  }
}

export async function write(signal: AbortSignal) {
  const archive = 'a.vrdf';
  const reading = {
    inputs: ['a'],
    onlyTags: true,
    files: true,
    graphs: 'keep',
    syntax: 'hdt',
  } as const;
  const name = { label: null, date: new Date() };
  (await vrdf.buildArchive({ ...reading, output: archive, part: '1/2' })).layout satisfies
    | string
    | undefined;
  (await vrdf.appendToArchive({ ...reading, ...name, archive, quick: true })).compacted satisfies
    | boolean
    | undefined;
  (await vrdf.compactArchive({
    archive,
    preset: 'small',
    workers: 1,
  } satisfies vrdf.CompactOptions)) satisfies vrdf.BuildSummary;
  (await vrdf.previewVersions({
    ...reading,
    ...name,
    archive,
    part: '1/2',
    temp: 't',
    signal,
  } satisfies vrdf.PreviewOptions)) satisfies vrdf.Preview satisfies {
    layout: string;
    warnings: readonly string[];
    versions: readonly (Named & {
      tags?: readonly string[] | undefined;
      files: readonly { name: string; role: 'dump' | 'added' | 'deleted' | 'patch' }[];
    })[];
  };
  (await vrdf.labelVersion({
    ...name,
    archive,
    version: 0,
  } satisfies vrdf.LabelOptions)) satisfies vrdf.Labelled satisfies Named & {
    warnings: readonly string[];
  };
  const publish: (options: vrdf.PublishOptions) => Promise<void> = vrdf.publishArchive;
  await publish({ archive, output: 'site', force: true, signal });
  const server = await vrdf.serveArchive({
    archive,
    port: 0,
    host: 'localhost',
    publicUrl: 'https://example.org/',
    cors: false,
    workers: 1,
    timeout: 1,
    maxResult: '1M',
    memory: 2 ** 20,
    queue: 1,
    onWarning: (message) => message satisfies string,
  } satisfies vrdf.ServeOptions);
  server satisfies vrdf.Serving satisfies { url: string; close(): Promise<void> };
}
