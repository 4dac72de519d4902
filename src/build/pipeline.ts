/** The stages of a build, from a plan to a finished draft of the archive. */
import { rmSync } from 'node:fs';
import { writeDictionaryHead } from '../../layers/dictionary/write.js';
import { toBytes } from '../../succinct/bytes.js';
import { writeVersionTable } from '../format/version-table.js';
import type { Plan, ReadOptions, Warn } from '../input/plan.js';
import { counted } from '../units.js';
import type { Settings } from './choices.js';
import { checkVerLayerFits } from './fit.js';
import type { Resources } from './options.js';
import type { Pool } from './pool.js';
import type { ProgressMeter } from './progress-meter.js';
import type { Run } from './run.js';
import { scanStage } from './scan-stage.js';
import type { Encoding } from './settings.js';
import type { Extent } from './spool.js';
import type { SectionParts } from './stages/assemble.js';
import { BYTES_PER_TRIPLE, type Folded } from './stages/fold.js';
import type { Workspace } from './workspace.js';

export interface BuildContext {
  readonly settings: Settings;
  readonly encoding: Encoding;
  readonly reading: ReadOptions;
  readonly resources: Resources;
  readonly pool: Pool;
  readonly workspace: Workspace;
  readonly meter: ProgressMeter;
  readonly warn: Warn;
}

/** Rough upper bounds, to tell when a stage's memory must be given back before the next. */
const TABLE_BYTES_PER_SPILLED = 8;
const BYTES_PER_SAMPLE_BYTE = 40;
const BYTES_PER_TERM = 10;

export async function runPipeline(
  plan: Plan,
  context: BuildContext,
): Promise<{ triples: number; bytes: number; digests: Int32Array }> {
  const { pool, workspace, meter } = context;
  const { runs, notes } = await scanStage(plan, context);
  const spilled = runs.reduce(
    (sum, { terms, events }) => sum + terms.end - terms.start + events.end - events.start,
    0,
  );
  if (spilled * TABLE_BYTES_PER_SPILLED > context.resources.dataBytes) await pool.renew();
  meter.enter('merge');
  const { terms, folded } = await mergeRuns(runs, plan, context);
  checkVerLayerFits(context.encoding, folded, context.resources.memory);
  meter.enter('encode');
  const { encoded, digests } = await encode(terms, folded, context);
  meter.enter('write');
  const sections: SectionParts[] = [
    { name: 'settings', parts: [toBytes((out) => out.text(JSON.stringify(context.settings)))] },
    {
      name: 'versions',
      parts: [toBytes((out) => writeVersionTable(out, folded.count, notes, folded))],
    },
    ...encoded,
    { name: 'digests', parts: [toBytes((out) => out.array(digests))] },
  ];
  return {
    triples: folded.count,
    digests,
    bytes: await pool.run('assemble', { sections, path: workspace.draft }),
  };
}

async function mergeRuns(
  runs: Run[],
  plan: Plan,
  { pool, workspace, resources, warn }: BuildContext,
): Promise<{ terms: Extent; folded: Folded }> {
  const ranksPath = workspace.temporary();
  const merged = await pool.run('mergeTerms', {
    runs,
    termsPath: workspace.temporary(),
    ranksPath,
  });
  await Promise.all(
    runs.map(({ events }, i) => pool.run('renameRun', { events, ranks: merged.ranks[i] })),
  );
  const folded = await pool.run('fold', {
    events: runs.map((run) => run.events),
    termCount: merged.count,
    complete: Uint8Array.from(plan.versions, (version) => (version.complete ? 1 : 0)),
    // A budget below what Node itself takes is kept as nearly as it can be.
    memory: Math.max(resources.dataBytes, resources.memory / 2),
    paths: {
      triples: workspace.temporary(),
      histories: workspace.temporary(),
      roles: workspace.temporary(),
    },
  });
  for (const path of new Set([ranksPath, ...runs.map((run) => run.events.path)])) rmSync(path);
  warnOfEmptyVersions(folded, warn);
  if (folded.idleAdditions + folded.idleDeletions > 0) {
    warn(
      `${counted(folded.idleAdditions + folded.idleDeletions, 'change')} had no effect: ` +
        `${counted(folded.idleAdditions, 'added triple')} already held, and ` +
        `${counted(folded.idleDeletions, 'deleted triple')} absent.`,
    );
  }
  return { terms: merged.terms, folded };
}

/** A failed export often leaves an empty file, which is valid RDF. */
function warnOfEmptyVersions({ added, removed }: Folded, warn: Warn): void {
  let triples = 0;
  const empty = Array.from(added.keys()).filter(
    (version) => (triples += added[version] - removed[version]) === 0,
  );
  if (empty.length > 0)
    warn(`no triple holds in ${counted(empty.length, 'version')}, first at index ${empty[0]}.`);
}

/** All sections at once if the budget allows, and otherwise one after another. */
async function encode(
  terms: Extent,
  folded: Folded,
  context: BuildContext,
): Promise<{ encoded: SectionParts[]; digests: Int32Array }> {
  const { pool, encoding, workspace, resources } = context;
  const sampleBytes = Math.min(encoding.sampleBytes, terms.end);
  const needed =
    folded.count * BYTES_PER_TRIPLE +
    folded.termCount * BYTES_PER_TERM +
    sampleBytes * BYTES_PER_SAMPLE_BYTE;
  const tight = needed > resources.dataBytes;
  let previous: Promise<unknown> = Promise.resolve();
  const start = <Result>(task: () => Promise<Result>): Promise<Result> => {
    const result = tight ? previous.then(() => pool.renew()).then(task) : task();
    previous = result;
    return result;
  };
  const [dictionary, layers, digests] = await Promise.all([
    start(() => encodeDictionary(terms, folded, context)),
    start(() => pool.run('encodeLayers', { folded, encoding, spoolPath: workspace.temporary() })),
    start(() => pool.run('digest', { terms, folded })),
  ]);
  return { encoded: [...dictionary, ...layers], digests };
}

async function encodeDictionary(
  terms: Extent,
  { roles }: Folded,
  { pool, workspace, encoding }: BuildContext,
): Promise<SectionParts[]> {
  const { pages, phrases } = await pool.run('prepareDictionary', {
    terms,
    roles,
    encoding,
    spoolPath: workspace.temporary(),
  });
  const nextTask = new Int32Array(new SharedArrayBuffer(4));
  const shares = await Promise.all(
    Array.from({ length: Math.min(pool.size, pages.length + 1) }, () =>
      pool.run('compressPages', {
        pages,
        phrases,
        encoding,
        nextTask,
        spoolPath: workspace.temporary(),
      }),
    ),
  );
  const extents = shares
    .flatMap((share) => share.pages)
    .sort(([a], [b]) => a - b)
    .map(([, extent]) => extent);
  const summaries = pages.map((page, i) => ({ ...page, bytes: extents[i].end - extents[i].start }));
  const head = toBytes((out) => writeDictionaryHead(out, encoding.bucketSize, summaries));
  return [
    { name: 'phrases', parts: shares.flatMap((share) => share.book ?? []) },
    { name: 'dictionary', parts: [head, ...extents] },
  ];
}
