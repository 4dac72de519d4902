/** The stages of a build, from a plan to a finished draft of the archive. */

import { toBytes } from '../../succinct/buffers/bytes.js';
import { writeVersionTable } from '../format/version-table.js';
import type { Plan, ReadOptions, Warn } from '../input/plan.js';
import type { Workspace } from '../safe-write/workspace.js';
import { encodeStage } from './encode/schedule.js';
import { checkVerLayerFits } from './encode/ver-layer-fit.js';
import { mergeStage } from './merge/schedule.js';
import type { Settings } from './options/choices.js';
import type { Resources } from './options/options.js';
import type { Encoding } from './options/presets.js';
import type { ProgressMeter } from './progress-meter.js';
import { scanStage } from './scan/schedule.js';
import type { Pool } from './threads/pool.js';
import type { SectionParts } from './write/task.js';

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

/** A rough upper bound, to tell when the scan's memory must be given back before going on. */
const TABLE_BYTES_PER_SPILLED = 8;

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
  const { terms, folded } = await mergeStage(runs, plan, context);
  checkVerLayerFits(context.encoding, folded, context.resources.memory);
  meter.enter('encode');
  const { encoded, digests } = await encodeStage(terms, folded, context);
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
