import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { doc, folderWith } from './support/files.js';
import { compile, nodeIn, projectWith } from './support/installed.js';
import { THOROUGH } from './support/runs.js';

const PROGRAM = `
import { buildArchive, openArchive, type Results, VrdfError } from 'vrdf';
await buildArchive({ inputs: ['in'], output: 'a.vrdf' });
const archive = await openArchive('a.vrdf');
const rows: Results<{ added: boolean }> = archive.diff({ object: '"b"' }, 0, 'latest');
// @ts-expect-error A page holds numbers, which only real types can know.
export const wrong = () => archive.mat({}, 0, { limit: 'ten' });
const [row] = archive.join([{ object: '?o', at: '?when' }]);
export const typed: [string, number] = [row.o.value, row.when[0][1]];
const code = await openArchive('in/1.nt').catch((error) => error instanceof VrdfError && error.code);
console.log([...rows][0].added, rows.count(), code);
`;

const COMMON_JS = `
import { buildArchive, openArchive, sparql } from 'vrdf';
void buildArchive({ inputs: ['in'], output: 'b.vrdf' })
  .then(() => openArchive('b.vrdf'))
  .then((archive) => sparql(archive, 'ASK { ?s ?p "b" }'))
  .then((result) => console.log(result.type === 'ask' && result.value));
`;

const INPUTS = { 'in/1.nt': doc('"a"'), 'in/2.nt': doc('"b"') };

test.runIf(THOROUGH)(
  'the command, the library and its types work when installed, also from CommonJS',
  () => {
    const folder = projectWith({ ...INPUTS, 'main.mts': PROGRAM, 'old.cts': COMMON_JS });
    const run = (...args) => nodeIn(folder, ...args);
    compile(folder, ['main.mts', 'old.cts']);
    expect(run('main.mjs')).toBe('true 1 NOT_AN_ARCHIVE\n');
    // As the oldest Node that is supported, which cannot require an ES module.
    const asOldest = process.features.require_module ? ['--no-experimental-require-module'] : [];
    expect(run(...asOldest, 'old.cjs')).toBe('true\n');
    expect(run('node_modules/.bin/vrdf', 'mat', 'a.vrdf')).toBe(doc('"b"'));
    expect(
      JSON.parse(run('node_modules/.bin/vrdf', 'sparql', 'a.vrdf', 'ASK { ?s ?p "b" }')).boolean,
    ).toBe(true);
  },
);

test.runIf(THOROUGH).each(['esm', 'cjs'])(
  'in a bundle (%s), the reader works, and the builder says to mark vrdf as external',
  (format) => {
    const folder = projectWith({
      'main.js': `import { buildArchive, openArchive } from 'vrdf';
      openArchive(process.argv[2]).then(({ versions }) => buildArchive({ inputs: ['in'], output: 'a.vrdf' }).catch(({ message }) => console.log(versions.length > 0, message)));`,
    });
    const outfile = join(folderWith(), format === 'esm' ? 'main.mjs' : 'main.cjs');
    buildSync({
      entryPoints: [join(folder, 'main.js')],
      bundle: true,
      platform: 'node',
      format,
      outfile,
      logLevel: 'error',
    });
    expect(nodeIn(folder, outfile, resolve('test/fixtures/format-1-hdt-tpv-sparse.vrdf'))).toMatch(
      /^true .*mark the package vrdf as external/,
    );
  },
);
