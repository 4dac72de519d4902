/** Builds dist/: the kernel, the bundles and the type declarations. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  copyFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, resolve } from 'node:path';
import { type BuildOptions, build, type OnResolveResult, type Plugin } from 'esbuild';
import { digestOfSources, isBuiltFrom, markBuiltFrom } from './build-stamp.js';
import { bundle, DICTIONARY_KERNEL } from './bundling.js';
import { minifyFurther, smallReader } from './small-reader.js';

const MODULE = {
  paths: { 'fast-bitset': '#fast-bitset', mnemonist: '#mnemonist', 'zstddec/stream': '#zstddec' },
};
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
/** Node aborts the whole process if a thread is ended while it links an ES module. So threads load none. */
const THREAD = { ...COMMAND, dynamicImportInCjs: false } as const;

const WHOLE = { bundle: true, format: 'esm', target: 'es2022', minify: true } as const;
/** These come as ES modules only. Each ships as `dist/NAME.cjs`, which every Node can require. */
const REPACKED = {
  'string-width': 'string-width',
  zstddec: 'zstddec/stream',
};

async function node(command: string): Promise<void> {
  const [status] = await once(
    spawn(process.execPath, command.split(' '), { stdio: 'inherit' }),
    'exit',
  );
  if (status !== 0) throw new Error(`failed: node ${command}`);
}

/** One file with its dependencies in it, and beside it their licences. */
async function bundleWhole(outfile: string, options: BuildOptions): Promise<void> {
  const licences = outfile.replace(/\.c?js$/, '.licences.txt');
  const banner = { js: `/*! vrdf, MIT. Bundled packages: see ${basename(licences)}. */` };
  const { metafile } = await build({ ...WHOLE, ...options, outfile, metafile: true, banner });
  const inputs = Object.keys(metafile.outputs[outfile].inputs);
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const licenceIn = (folder: string): string => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return file
      ? readFileSync(`${folder}/${file}`, 'utf8')
      : JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')).license;
  };
  writeFileSync(
    licences,
    [...folders]
      .map((folder) => `${folder.replace(/.*node_modules\//, '')}\n\n${licenceIn(folder)}`)
      .join('\n\n'),
  );
}

/** A page can load each of these as it is. */
async function bundleForBrowser(): Promise<void> {
  const redirect = (filter: RegExp, to: OnResolveResult): Plugin => ({
    name: filter.source,
    setup: ({ onResolve }) => onResolve({ filter }, () => to),
  });
  const mnemonist = redirect(/^mnemonist$/, { path: resolve('scripts/mnemonist-for-browser.js') });
  await bundleWhole('dist/browser.js', {
    entryPoints: ['src/browser.ts'],
    // The package's index would only add its helpers for re-exports.
    alias: { 'rdf-data-factory': 'rdf-data-factory/lib/DataFactory.js' },
    plugins: [
      mnemonist,
      redirect(/^crc-32$/, { path: resolve('scripts/crc-32-for-browser.js') }),
      smallReader,
    ],
  });
  const besideReader = [
    mnemonist,
    redirect(/\/vrdf-error\.js$/, { path: './browser.js', external: true }),
  ];
  await Promise.all([
    bundleWhole('dist/sparql.js', {
      entryPoints: ['src/sparql/browser.ts'],
      plugins: besideReader,
    }),
    bundleWhole('dist/history.js', {
      entryPoints: ['src/history/index.ts'],
      plugins: besideReader,
    }),
    bundleWhole('dist/explorer/worker.js', {
      entryPoints: ['src/explorer/worker/main.ts'],
      plugins: [mnemonist],
    }),
    build({
      ...WHOLE,
      entryPoints: ['src/explorer/app.ts', 'src/explorer/style.css'],
      outdir: 'dist/explorer',
      plugins: [redirect(/\/editor\.js$/, { path: './editor.js', external: true })],
    }),
    bundleWhole('dist/explorer/editor.js', { entryPoints: ['src/explorer/editor/editor.ts'] }),
  ]);
  await minifyFurther('dist/browser.js', ['dist/sparql.js', 'dist/history.js']);
  copyFileSync('src/explorer/index.html', 'dist/explorer/index.html');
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
  writeFileSync(DICTIONARY_KERNEL, `export default '${readFileSync(output, 'hex')}';\n`);
  rmSync(output);
}

const sources = digestOfSources();
if (process.argv.includes('--if-changed') && isBuiltFrom(sources)) process.exit();

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  compileKernel('src/builder/scan/kernel', 'dist/kernel.wasm'),
  buildDictionaryKernel(),
  node('node_modules/typescript/bin/tsc -p tsconfig.build.json'),
]);
await Promise.all([
  bundleForBrowser(),
  ...Object.entries(REPACKED).map(([name, from]) =>
    bundleWhole(`dist/${name}.cjs`, { entryPoints: [from], format: 'cjs', platform: 'node' }),
  ),
  bundle({ index: 'src/index.ts' }, 'dist', MODULE),
  // For the releases of Node that cannot require an ES module.
  bundle({ index: 'src/index.ts' }, 'dist', COMMAND),
  bundle({ cli: 'src/cli/main.ts' }, 'dist', COMMAND),
  bundle({ 'server-worker': 'src/server/jobs/worker.ts' }, 'dist', THREAD),
  bundle({ 'fetch-worker': 'src/remote/fetch-worker.ts' }, 'dist', THREAD),
  bundle({ worker: 'src/builder/threads/worker.ts' }, 'dist', THREAD),
]);
cpSync('dist/types', 'dist/types-cjs', { recursive: true });
writeFileSync('dist/types-cjs/package.json', '{ "type": "commonjs" }\n');
chmodSync('dist/cli.cjs', 0o755);
for (const name of ['fast-bitset.cjs', 'mnemonist.cjs']) {
  copyFileSync(`scripts/${name}`, `dist/${name}`);
}
markBuiltFrom(sources);
