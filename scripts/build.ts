/** Builds dist/: the kernel, the bundles and the type declarations. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, rmSync } from 'node:fs';
import { bundle } from './bundling.js';

async function node(command: string): Promise<void> {
  const [status] = await once(
    spawn(process.execPath, command.split(' '), { stdio: 'inherit' }),
    'exit',
  );
  if (status !== 0) throw new Error(`failed: node ${command}`);
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  // The compiler's own WebAssembly takes ten times longer to optimise than to run once.
  node(
    '--liftoff-only node_modules/assemblyscript/bin/asc.js src/build/kernel/index.ts ' +
      '--outFile dist/kernel.wasm -O3 --noAssert --runtime stub --enable simd --use abort=',
  ),
  node('node_modules/typescript/bin/tsc -p tsconfig.build.json'),
  bundle({ index: 'src/index.ts' }, 'dist'),
  bundle({ cli: 'src/cli/main.ts' }, 'dist'),
  bundle({ worker: 'src/build/worker.ts' }, 'dist'),
]);
chmodSync('dist/cli.js', 0o755);
