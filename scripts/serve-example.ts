/** Serves the example page on this machine, with the sample as its archive. */
import { mkdirSync } from 'node:fs';
import { context } from 'esbuild';
import { buildArchive } from '../src/index.js';

mkdirSync('out', { recursive: true });
await buildArchive({ inputs: ['datasets/sample'], output: 'out/sky.vrdf', force: true });
const { port } = await (await context({})).serve({ servedir: '.', host: '127.0.0.1' });
console.log(`http://127.0.0.1:${port}/examples/browser/?archive=/out/sky.vrdf`);
