/** Access, rank and select on synthetic bits, beside fast-bitset, mnemonist and sdsl-lite. */
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { Random } from '../../datasets/random.js';
import type { BitsName } from '../../succinct/bits/registry.js';
import { IntList } from '../../succinct/buffers/int-list.js';
import { takesPart } from '../peers/peers.js';
import { benchPath, bundled } from '../processes.js';
import { scratch } from '../scratch.js';
import { unlessSmoke } from '../smoke.js';
import { type Cell, printTable, rounded } from '../tables.js';

const QUERIES = unlessSmoke(2 ** 18, 2 ** 8);
const OPERATIONS = ['access', 'rank', 'select'];
const CASES: { codec: BitsName; density: number; runLength: number; sdsl?: string }[] = [
  { codec: 'plain', density: 0.5, runLength: 1, sdsl: 'rank_support_v, select_support_mcl' },
  { codec: 'rrr', density: 0.1, runLength: 1, sdsl: 'rrr_vector<15>' },
  { codec: 'sparse', density: 0.02, runLength: 1, sdsl: 'sd_vector' },
  { codec: 'delta', density: 0.02, runLength: 1, sdsl: 'enc_vector' },
  { codec: 'runs', density: 0.5, runLength: 200 },
];

function compileSdsl(): string | undefined {
  const program = scratch('sdsl');
  const flags = ['-O3', '-march=native', '-DNDEBUG', '-w', '-o', program];
  const { status } = spawnSync('g++', [...flags, benchPath('succinct/sdsl.cpp'), '-lsdsl']);
  return takesPart('sdsl-lite', status === 0, 'install g++ and libsdsl-dev') ? program : undefined;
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
  writeFileSync(scratch('ones'), ones.view());
  writeFileSync(scratch('positions'), queries(length));
  writeFileSync(scratch('ranks'), queries(ones.length));
}

type Figures = Map<string, { value: number; checksum: string | undefined }>;

function run(program: string[], name: string, length: number): Figures {
  const output = execFileSync(program[0], [...program.slice(1), scratch(), name, String(length)], {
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

export async function compareBits(exponents: number[]): Promise<void> {
  const sdsl = compileSdsl();
  const node = [process.execPath, await bundled('succinct/contender')];
  for (const exponent of exponents) {
    const length = 2 ** exponent;
    const rows: Cell[][] = [];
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
          return (
            rounded(other.value) + (withRatio ? ` (${rounded(own.value / other.value)}×)` : '')
          );
        });
        rows.push([name, `${density * 100}%`, figures.get('bits')?.value, ...cells]);
      };
      addRow(`**${codec}**`, ours);
      if (sdsl && counterpart) addRow(`sdsl \`${counterpart}\``, run([sdsl], codec, length), true);
      if (codec === 'plain') {
        for (const name of ['fast-bitset', 'mnemonist']) addRow(name, run(node, name, length));
      }
    }
    console.log(
      `2^${exponent} synthetic bits, ns per random query. In brackets: how many times slower vrdf is\n`,
    );
    printTable(['Structure', 'Ones', 'Bits stored per bit', ...OPERATIONS], rows);
  }
}
