/**
 * How the product is bundled, and so also whatever times it. Node loads one file several times
 * faster than the same code as dozens of modules. Rollup joins them because it keeps `const`, which
 * the engine folds into hot loops; esbuild's own bundler turns it into `var`.
 */

import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';
import { type OutputOptions, type Plugin, rollup } from 'rollup';

export const DICTIONARY_KERNEL = fileURLToPath(
  new URL('../dist/dictionary-kernel.js', import.meta.url),
);

const typescript: Plugin = {
  name: 'typescript',
  resolveId(source, importer) {
    if (importer === undefined) return resolve(source);
    if (source === '#dictionary-kernel') return DICTIONARY_KERNEL;
    if (!source.startsWith('.')) return { id: source, external: true };
    const path = resolve(dirname(importer), source);
    return existsSync(path) ? path : path.replace(/\.js$/, '.ts');
  },
  async transform(code, path) {
    const loader = path.endsWith('.json') ? 'json' : 'ts';
    const compilerOptions = { useDefineForClassFields: false };
    return (
      await transform(code, {
        loader,
        format: 'esm',
        target: 'node20',
        tsconfigRaw: { compilerOptions },
      })
    ).code;
  },
};

/**
 * Writes `folder/NAME.js` for each entry. What they share, or load on demand, goes to
 * `folder/chunks/`.
 */
export async function bundle(
  entries: Record<string, string>,
  folder: string,
  output: OutputOptions = {},
): Promise<void> {
  const build = await rollup({
    input: entries,
    plugins: [typescript],
    // So that the reader does not load the encoders that stand beside its decoders.
    treeshake: { moduleSideEffects: false },
  });
  await build.write({
    dir: folder,
    chunkFileNames: 'chunks/[name]-[hash].js',
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    ...output,
  });
  await build.close();
}
