/** Builds from Turtle, RDF/XML and bzip2, beside programs that only read them. */
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { formatBytes } from '../../src/common/units.js';
import { archiveOf, build, exportFiles } from '../archives.js';
import { refuse } from '../arguments.js';
import { race, secondsOf } from '../clock.js';
import { hasCommand, takesPart } from '../peers/peers.js';
import { CLI, vrdf } from '../processes.js';
import { folderBytes, scratch } from '../scratch.js';
import { printTable } from '../tables.js';

const REPEATS = 3;
/** Namespaces that get a prefix, the most used first. */
const MAX_PREFIXES = 30;

function run(command: string, input?: Buffer | string): Buffer {
  return execFileSync('bash', ['-o', 'pipefail', '-c', command], {
    input,
    maxBuffer: 2 ** 31,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
}

function prefixesFor(triples: string): string {
  const uses = new Map<string, number>();
  for (const [, namespace] of triples.matchAll(/<(http[^<>\s]*[/#])[\w-]+>/g)) {
    uses.set(namespace, (uses.get(namespace) ?? 0) + 1);
  }
  const ranked = [...uses].sort((a, b) => b[1] - a[1]).slice(0, MAX_PREFIXES);
  return ranked.map(([namespace], i) => `@prefix n${i}: <${namespace}> .\n`).join('');
}

/** Each writes Turtle or RDF/XML from Turtle, and only parses a file of that. */
const TOOLS = {
  ttl: {
    name: '`serdi`',
    write: 'serdi -i turtle -o turtle -',
    parse: 'serdi -b -i turtle -o ntriples',
  },
  rdf: {
    name: '`rapper -c`',
    write: 'rapper -q -i turtle -o rdfxml-abbrev - http://example.org/',
    parse: 'rapper -q -c',
  },
};

/** The history's versions are written anew in a syntax, and committed. */
export function fromRevisions(history: string, ending: string): void {
  const tool = TOOLS[ending as keyof typeof TOOLS];
  if (!tool) refuse('Name a history, and ttl or rdf.');
  const [program] = tool.write.split(' ');
  if (!hasCommand(program)) refuse(`This needs ${program} to write the revisions. Install it.`);
  const dumps = exportFiles(archiveOf(history), 'dumps').map((path) => basename(path));
  process.chdir(scratch());
  const prefixes = prefixesFor(readFileSync(`dumps/${dumps.at(-1)}`, 'utf8'));
  run('mkdir files; git init -q -b main repository');
  for (const [i, name] of dumps.entries()) {
    const text = run(
      `{ cat; LC_ALL=C sort dumps/${name}; rm dumps/${name}; } | ${tool.write}`,
      prefixes,
    );
    // The comment makes a commit of a version without changes.
    const revision = Buffer.concat([
      text,
      Buffer.from(ending === 'ttl' ? `# ${i}\n` : `<!-- ${i} -->\n`),
    ]);
    writeFileSync(`files/${i}.${ending}`, revision);
    appendFileSync(
      'commits',
      `commit refs/heads/main\ncommitter bench <bench@example.org> ${1e9 + 1e5 * i} +0000\ndata 0\nM 644 inline data.${ending}\ndata ${revision.length}\n`,
    );
    appendFileSync('commits', revision);
  }
  run('git -C repository fast-import --quiet < commits; sync');
  const [own] = race(REPEATS, [`data.${ending}`], (file) =>
    secondsOf(() => vrdf('build', '--git', 'repository', file, '-o', 'out', '--force')),
  );
  const peer = secondsOf(() =>
    run(`for file in files/*; do ${tool.parse} $file; done > /dev/null`),
  );
  const title = `${basename(history)}: ${dumps.length} revisions, ${formatBytes(folderBytes('files'))}`;
  printTable(
    [title, 's', 'Times as long'],
    [
      ['vrdf, from git', own, 1],
      [`${tool.name} on each file`, peer, peer / own],
    ],
  );
}

/** A history's last version as one file in several forms. */
export function fromOneFile(history: string): void {
  const archive = archiveOf(resolve(history));
  process.chdir(scratch());
  const triples = run(`"${process.execPath}" "${CLI}" mat "${archive}" | LC_ALL=C sort`).toString();
  const turtle = prefixesFor(triples) + triples;
  writeFileSync('a.nt', triples);
  const forms = new Map([['a.nt', 'N-Triples']]);
  if (takesPart('serdi', hasCommand('serdi'), 'install serdi')) {
    run(`${TOOLS.ttl.write} > labelled.ttl`, turtle);
    forms.set('labelled.ttl', 'Turtle');
  }
  if (takesPart('rapper', hasCommand('rapper'), 'install raptor2-utils')) {
    // rapper stops at a number that it cannot read, so it gets them under another datatype.
    run(
      'rapper -q -i turtle -o turtle - http://example.org/ > nested.ttl',
      turtle.replace(/#d(ecimal|ouble)>/g, '#D$1>'),
    );
    forms.set('nested.ttl', 'Turtle, with blank nodes as `[ ]`');
  }
  run('bzip2 -k a.nt');
  forms.set('a.nt.bz2', 'N-Triples in bzip2');
  const builds = [...forms.keys()].map((file) => () => build(file, 'out'));
  const times = race(REPEATS, [...builds, () => run('bzip2 -dc a.nt.bz2 > /dev/null')], secondsOf);
  const rows = [...forms].map(([file, name], i) => [
    name,
    formatBytes(statSync(file).size),
    times[i],
    times[i] / times[0],
  ]);
  printTable(
    [`The last version of ${basename(history)}`, 'Size', 's', 'Times as long'],
    [...rows, ['Only `bzip2 -dc`', '', times[rows.length]]],
  );
}
