/** Builds dist/: the kernel, the bundles and the type declarations. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { bundle, DICTIONARY_KERNEL } from './bundling.js';

const MODULE = { paths: { mnemonist: '#mnemonist' } };
/**
 * Node starts a CommonJS file without its loader of ES modules, a good part of a short command's
 * time.
 */
const COMMAND = {
  ...MODULE,
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: 'chunks/[name]-[hash].cjs',
} as const;

async function node(command: string): Promise<void> {
  const [status] = await once(
    spawn(process.execPath, command.split(' '), { stdio: 'inherit' }),
    'exit',
  );
  if (status !== 0) throw new Error(`failed: node ${command}`);
}

/**
 * One file with its dependencies in it, so that a page can load it as it is; and their licences.
 */
async function bundleForBrowser(): Promise<void> {
  const options = { bundle: true, format: 'esm', target: 'es2022', minify: true } as const;
  const banner = { js: '/*! vrdf, MIT. Bundled packages: see browser.licences.txt. */' };
  const { metafile } = await build({
    ...options,
    entryPoints: ['src/browser.ts'],
    outfile: 'dist/browser.js',
    plugins: [
      {
        name: 'only what is used of mnemonist',
        setup: ({ onResolve }) =>
          onResolve({ filter: /^mnemonist$/ }, () => ({ path: resolve('scripts/mnemonist.cjs') })),
      },
    ],
    metafile: true,
    banner,
  });
  const inputs = Object.keys(metafile.outputs['dist/browser.js'].inputs);
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
  const licenceIn = (folder: string): string =>
    readFileSync(
      `${folder}/${readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))}`,
      'utf8',
    );
  writeFileSync(
    'dist/browser.licences.txt',
    [...folders]
      .map((folder) => `${folder.replace(/.*\//, '')}\n\n${licenceIn(folder)}`)
      .join('\n\n'),
  );
  await build({
    ...options,
    entryPoints: ['examples/browser/app.ts'],
    outfile: 'dist/example.js',
    external: ['vrdf'],
  });
}

/** The compiler's own WebAssembly takes ten times longer to optimise than to run once. */
function compileKernel(folder: string, output: string, flags = ''): Promise<void> {
  return node(
    `--liftoff-only node_modules/assemblyscript/bin/asc.js ${folder}/index.ts --outFile ${output} ` +
      `-O3 --noAssert --runtime stub --enable simd --use abort=${flags}`,
  );
}

/** As a module, so that the reader needs no file beside it, however it is bundled. */
async function buildDictionaryKernel(): Promise<void> {
  const output = 'dist/dictionary-kernel.wasm';
  await compileKernel(
    'layers/dictionary/kernel',
    output,
    ' --importMemory --noExportMemory --transform ./scripts/inline.js',
  );
  writeFileSync(DICTIONARY_KERNEL, `export default '${readFileSync(output, 'base64')}';\n`);
  rmSync(output);
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  compileKernel('src/builder/scan/kernel', 'dist/kernel.wasm'),
  buildDictionaryKernel(),
  node('node_modules/typescript/bin/tsc -p tsconfig.build.json'),
]);
await Promise.all([
  bundleForBrowser(),
  bundle({ index: 'src/index.ts' }, 'dist', MODULE),
  bundle({ cli: 'src/cli/main.ts' }, 'dist', COMMAND),
  bundle({ worker: 'src/builder/threads/worker.ts' }, 'dist', MODULE),
]);
chmodSync('dist/cli.cjs', 0o755);
copyFileSync('scripts/mnemonist.cjs', 'dist/mnemonist.cjs');
