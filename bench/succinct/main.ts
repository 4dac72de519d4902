/** Access, rank and select on synthetic bits, beside fast-bitset, mnemonist and sdsl-lite. */
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../datasets/random.js';
import type { BitsName } from '../../succinct/bits/registry.js';
import { IntList } from '../../succinct/buffers/int-list.js';
import { markdownTable, rounded } from '../tables.js';
import { beside, bundled, scratchFolder } from '../workbench.js';

const QUERIES = 2 ** 18;
const OPERATIONS = ['access', 'rank', 'select'];
const CASES: { codec: BitsName; density: number; runLength: number; sdsl?: string }[] = [
  { codec: 'plain', density: 0.5, runLength: 1, sdsl: 'rank_support_v, select_support_mcl' },
  { codec: 'rrr', density: 0.1, runLength: 1, sdsl: 'rrr_vector<15>' },
  { codec: 'sparse', density: 0.02, runLength: 1, sdsl: 'sd_vector' },
  { codec: 'delta', density: 0.02, runLength: 1, sdsl: 'enc_vector' },
  { codec: 'runs', density: 0.5, runLength: 200 },
];

const folder = scratchFolder();

function compileSdsl(): string | undefined {
  const program = join(folder, 'sdsl');
  const flags = ['-O3', '-march=native', '-DNDEBUG', '-w', '-o', program];
  if (spawnSync('g++', [...flags, beside(import.meta.url, 'sdsl.cpp'), '-lsdsl']).status === 0) {
    return program;
  }
  console.error('sdsl-lite is left out: it needs g++ and libsdsl-dev.');
  return undefined;
}

function writeInput(length: number, density: number, runLength: number): void {
  const random = new Random(length);
  const ones = new IntList();
  for (let position = 0, set = false; position < length; position++) {
    if (runLength === 1 || random.below(runLength) === 0) set = random.next() < density;
    if (set) ones.push(position);
  }
  const queries = (limit: number): Int32Array =>
    Int32Array.from({ length: QUERIES }, () => random.below(limit));
  writeFileSync(join(folder, 'ones'), ones.view());
  writeFileSync(join(folder, 'positions'), queries(length));
  writeFileSync(join(folder, 'ranks'), queries(ones.length));
}

type Figures = Map<string, { value: number; checksum: string | undefined }>;

function run(program: string[], name: string, length: number): Figures {
  const output = execFileSync(program[0], [...program.slice(1), folder, name, String(length)], {
    encoding: 'utf8',
  });
  const lines = output
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' '));
  return new Map(
    lines.map(([operation, value, checksum]) => [operation, { value: +value, checksum }]),
  );
}

const sdsl = compileSdsl();
const node = [process.execPath, await bundled(beside(import.meta.url, 'contender.ts'))];
const exponents = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [20, 27];
for (const exponent of exponents) {
  const length = 2 ** exponent;
  const rows: string[][] = [];
  for (const { codec, density, runLength, sdsl: counterpart } of CASES) {
    writeInput(length, density, runLength);
    const ours = run(node, codec, length);
    const addRow = (name: string, figures: Figures, withRatio = false): void => {
      const cells = OPERATIONS.map((operation) => {
        const [own, other] = [ours.get(operation), figures.get(operation)];
        if (!own || !other) return '';
        if ((other.checksum ?? own.checksum) !== own.checksum) {
          throw new Error(`${name} and ${codec} disagree on ${operation}`);
        }
        return rounded(other.value) + (withRatio ? ` (${rounded(own.value / other.value)}×)` : '');
      });
      rows.push([name, `${density * 100}%`, rounded(figures.get('bits')?.value), ...cells]);
    };
    addRow(`**${codec}**`, ours);
    if (sdsl && counterpart) addRow(`sdsl \`${counterpart}\``, run([sdsl], codec, length), true);
    if (codec === 'plain') {
      for (const name of ['fast-bitset', 'mnemonist']) addRow(name, run(node, name, length));
    }
  }
  console.log(
    `\n2^${exponent} synthetic bits, ns per random query. In brackets: how many times slower vrdf is\n`,
  );
  console.log(markdownTable(['Structure', 'Ones', 'Bits stored per bit', ...OPERATIONS], rows));
}
