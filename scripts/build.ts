/** Builds dist/: the kernel, the bundles and the type declarations. */
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { main as compileAssemblyScript } from 'assemblyscript/asc';
import { type BuildOptions, build } from 'esbuild';

async function buildKernel(): Promise<void> {
  const flags = '-O3 --noAssert --runtime stub --enable simd --use abort=';
  const args = ['src/build/kernel/index.ts', '--outFile', 'dist/kernel.wasm', ...flags.split(' ')];
  const { error } = await compileAssemblyScript(args, { stderr: process.stderr });
  if (error) throw error;
}

/** Node loads one file several times faster than the same code as dozens of modules. */
async function bundle(
  entryPoints: Record<string, string>,
  options: BuildOptions = {},
): Promise<void> {
  await build({
    entryPoints,
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    chunkNames: 'chunks/[name]-[hash]',
    // Bundling turns constants into variables; this puts their values back into the hot loops.
    minifySyntax: true,
    ...options,
  });
}

function declareTypes(): void {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  buildKernel(),
  bundle({ index: 'src/index.ts' }),
  bundle({ cli: 'src/cli/main.ts' }),
  bundle({ worker: 'src/build/worker.ts' }),
]);
chmodSync('dist/cli.js', 0o755);
if (!process.argv.includes('--no-types')) declareTypes();
