/** Builds or measures one engine, in a process of its own. Usage: JOB.json RESULT.json */
import { readFileSync, writeFileSync } from 'node:fs';
import type { Engine, Setting } from './engine.js';
import { measure, type Workload } from './protocol.js';

/** Loaded on demand, so that none pays for another's start. */
const ENGINES = {
  vrdf: async () => (await import('./engines/vrdf.js')).vrdf,
  ostrich: async () => (await import('./engines/ostrich.js')).ostrich,
  'hdt-ic': async () => (await import('./engines/hdt.js')).hdtIc,
  'hdt-cb': async () => (await import('./engines/hdt.js')).hdtCb,
  n3: async () => (await import('./engines/in-memory.js')).n3,
  oxigraph: async () => (await import('./engines/in-memory.js')).oxigraph,
};

export interface EngineJob {
  readonly engine: keyof typeof ENGINES;
  readonly setting: Setting;
  /** Without one, the job is to build. */
  readonly workload?: Workload;
}

const {
  engine: name,
  setting,
  workload,
}: EngineJob = JSON.parse(readFileSync(process.argv[2], 'utf8'), (_, value) => value ?? undefined);
const engine = (await ENGINES[name]()) as Engine<unknown>;
const result = workload ? await measure(engine, setting, workload) : await engine.build?.(setting);
// To a file, as the native peers write to standard output.
writeFileSync(process.argv[3], JSON.stringify(result ?? null));
process.exit(0);
