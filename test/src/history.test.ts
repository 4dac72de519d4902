import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  describeDiff,
  diffStat,
  findVersions,
  labelVersion,
  log,
  openArchive,
  search,
  summary,
} from '../../src/index.js';
import { build, contentsOf, spell } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { linesOf, vrdf } from '../support/files.js';
import { append, filesOf, labelsOf, letters } from '../support/histories.js';
import { Model } from '../support/model.js';
import { runs } from '../support/runs.js';
import { LONG_TEXT, RELEASES, ZOO } from '../support/vocabulary.js';

let zoo;
beforeAll(async () => {
  zoo = await build(RELEASES);
});

const run = (command, ...args) => runVrdf(zoo.folder, [command, zoo.output, ...args]);

describe('diff for people', () => {
  test('text groups by subject, pairs old and new values, and nests blank nodes', async () => {
    expect(
      (await run('diff', '--from', '1.0', '--to', '2.0', '--format', 'text')).stdout,
    ).toMatchInlineSnapshot(`
      "Changes from 1.0 (2020-01-01) to 2.0 (2021-01-01): 8 triples added, 4 removed
      1 term removed, 1 relabelled, 1 changed.

      - zoo:Dodo  "Dodo"
          - rdf:type owl:Class
          - rdfs:label "Dodo"
          - rdfs:subClassOf Animal

      ~ zoo:Dog  "Dog"
          ~ rdfs:label "Dgo" → "Dog"
          + rdfs:subClassOf [ owl:onProperty zoo:legs ; owl:oneOf ( 3 4 ) ]
      "
    `);
  });

  test('markdown lists terms by label, and data is never markup', async () => {
    expect(
      (await run('diff', '--from', '1.0', '--format', 'markdown')).stdout.replace(LONG_TEXT, '…'),
    ).toMatchInlineSnapshot(`
      "## Changes from 1.0 (2020-01-01) to \`<b>3.0</b>\` (2022-01-01)

      1 term added, 1 relabelled, 1 changed.

      12 triples added, 1 removed.

      ### Added terms (1)

      - **\`<img\` src=x \`onerror=window.injected=1>\`** \`<javascript:window.injected=1>\`
        - \`rdf:type\` \`owl:Class\`
        - \`rdfs:seeAlso\` Dog

      ### Relabelled terms (1)

      - **Dog** \`zoo:Dog\`
        - \`rdfs:label\` "Dgo" → "Dog"

      ### Changed terms (1)

      - **Dog** \`zoo:Dog\`
        - added \`rdfs:comment\` "…"
        - added \`rdfs:subClassOf\` \\[ \`owl:onProperty\` \`zoo:legs\` ; \`owl:oneOf\` ( 3 4 ) \\]
      "
    `);
  });

  test('--stat counts, and a pipe still gets a patch', async () => {
    expect((await run('diff', '--from', '2.0', '--stat')).stdout).toMatchInlineSnapshot(`
      "Changes from 2.0 (2021-01-01) to <b>3.0</b> (2022-01-01): 7 triples added, 0 removed
      2 terms added, 0 removed, 1 changed

      added  removed  predicate
          2        0  rdf:type
          2        0  rdfs:label
          1        0  rdfs:comment
          1        0  rdfs:subClassOf
          1        0  rdfs:seeAlso
      "
    `);
    expect(
      linesOf((await run('diff', '--from', '2.0')).stdout).filter((line) => line.startsWith('A <')),
    ).toHaveLength(7);
  });

  test('colour gives way to NO_COLOR, and data cannot steer the terminal', async () => {
    const { output, folder } = await build({
      '1.nt': letters('a'),
      '2.nt': '<ex:s> <ex:p> "\\u001B[2J\\u009B\\u202E" .\n',
    });
    const shown = (env) =>
      vrdf(folder, ['diff', output, '--from', '0', '--format', 'text'], { env }).stdout;
    expect(shown({ FORCE_COLOR: '1' })).toContain('\x1b[31m"a"');
    expect(shown({ FORCE_COLOR: '1', NO_COLOR: '1' }).replaceAll('\n', '')).not.toMatch(
      /[\p{Cc}\u202e]/u,
    );
  });

  test('blank nodes in a ring are each shown once', async () => {
    const ring = '<ex:s> <ex:p> _:a .\n_:a <ex:p> _:b .\n_:b <ex:p> _:a .\n_:c <ex:q> _:c .\n';
    const { archive } = await build({ '1.nt': '', '2.nt': ring });
    const predicatesIn = (value) =>
      value.properties?.flatMap((own) => [own.predicate, ...predicatesIn(own.value)]) ?? [];
    const shown = describeDiff(archive, 0, 1).flatMap(({ changes }) =>
      changes.flatMap(({ predicate, added }) => [predicate, ...predicatesIn(added)]),
    );
    expect(shown.map(({ value }) => value).sort()).toEqual(['ex:p', 'ex:p', 'ex:p', 'ex:q']);
  });
});

describe('blank nodes with labels', () => {
  const history = (...versions) =>
    build(Object.fromEntries(versions.map((text, i) => [`${i}.ttl`, `@prefix : <ex:> . ${text}`])));

  test('count in the log of a term only while they are under it', async () => {
    const { archive } = await history(
      ':A :at _:b . _:b :city 1 .',
      ':B :at _:b . _:b :city 2 .',
      ':B :at _:b . _:b :city 3 .',
    );
    expect(log(archive, '<ex:A>')).toMatchObject([
      { index: 1, added: 0, removed: 2 },
      { index: 0, added: 2, removed: 0 },
    ]);
  });

  test('change the term that keeps them, even if a new term has them too', async () => {
    const old = ':Old :at _:b . _:b :city 1 .';
    const { archive } = await history(old, `${old} :New :at _:b . _:b :zip 2 .`);
    expect(describeDiff(archive, 0).map(({ subject, via }) => (via?.[0] ?? subject).value)).toEqual(
      ['ex:New', 'ex:New', 'ex:Old'],
    );
    expect(diffStat(archive, 0).subjects).toEqual({ added: 1, removed: 0, changed: 1 });
  });
});

describe('in the shell', () => {
  test('log tells the story of a term, newest first', async () => {
    expect((await run('log', 'zoo:Dodo')).stdout).toMatchInlineSnapshot(`
      "<b>3.0</b> (2022-01-01): 3 triples added, 0 removed
        + zoo:Dodo  "Dodo"
            + rdf:type owl:Class
            + rdfs:label "Dodo"
            + rdfs:subClassOf Animal

      2.0 (2021-01-01): 0 triples added, 3 removed
        - zoo:Dodo  "Dodo"
            - rdf:type owl:Class
            - rdfs:label "Dodo"
            - rdfs:subClassOf Animal

      1.0 (2020-01-01): 3 triples added, 0 removed
        + zoo:Dodo  "Dodo"
            + rdf:type owl:Class
            + rdfs:label "Dodo"
            + rdfs:subClassOf Animal
      "
    `);
    expect(JSON.parse((await run('log', '?s rdfs:label "Dog"', '--json')).stdout)).toMatchObject([
      {
        index: 1,
        label: '2.0',
        date: '2021-01-01',
        added: 1,
        removed: 0,
        subjects: [{ subject: `<${ZOO}Dog>` }],
      },
    ]);
  });

  test('search ignores case, and says what a text describes and when', async () => {
    expect((await run('search', 'dOD')).stdout).toMatchInlineSnapshot(`
      "zoo:Dodo  "Dodo"  in 1.0, since <b>3.0</b>
      "Dodo"
          rdfs:label of zoo:Dodo  in 1.0, since <b>3.0</b>
      "
    `);
    const absent = await run('search', 'dodo', '--at', '2.0');
    expect([absent.stdout, absent.stderr]).toEqual([
      '',
      "note: no term of that version contains 'dodo'.\n",
    ]);
  });

  test('summary counts one version, or a change', async () => {
    expect(
      (await run('summary', '--at', '1.0')).stdout + (await run('summary', '--from', '2.0')).stdout,
    ).toMatchInlineSnapshot(`
      "1.0 (2020-01-01): 9 triples

      instances  class
              3  owl:Class

      triples  predicate
            4  rdfs:label
            3  rdf:type
            2  rdfs:subClassOf
      From 2.0 (2021-01-01) to <b>3.0</b> (2022-01-01): 13 → 20 triples

      before  after  added  removed  class
           2      4      2        0  owl:Class

      before  after  added  removed  predicate
           3      5      2        0  rdfs:label
           2      4      2        0  rdf:type
           2      3      1        0  rdfs:subClassOf
           0      1      1        0  rdfs:comment
           0      1      1        0  rdfs:seeAlso
      "
    `);
  });

  test('a term that the archive never had gets a note with near ones, unless --quiet', async () => {
    const { stdout, stderr, status } = await run('mat', 'zoo:Anmial ? ?');
    expect([stdout, stderr, status]).toEqual([
      '',
      `note: no version has <${ZOO}Anmial>. Did you mean zoo:Animal?\n`,
      0,
    ]);
    expect((await run('log', 'zoo:dodo')).stderr).toContain('Did you mean zoo:Dodo');
    expect((await run('ver', '? zoo:Dog ?')).stderr).toContain(
      'as its predicate, though some triple has it as its subject',
    );
    expect((await run('mat', 'zoo:Anmial ? ?', '--quiet')).stderr).toBe('');
  });

  test('schema: means the namespace of schema.org that the predicates use', async () => {
    for (const scheme of ['http', 'https']) {
      const { output, folder } = await build({
        '1.nt': `<ex:s> <${scheme}://schema.org/name> "a" .\n`,
      });
      expect((await runVrdf(folder, ['mat', output, '? schema:name ?', '--count'])).stdout).toBe(
        '1\n',
      );
    }
  });
});

describe('naming a version', () => {
  test('label changes the name and nothing else, also after a quick append', async () => {
    const built = await build(filesOf('1.nt:a 2.nt:ab 3.nt:c'), { inputs: ['1.nt', '2.nt'] });
    const grown = await append(built, ['3.nt'], {
      quick: true,
      label: 'third',
      date: '2024-03-01',
    });
    await labelVersion({ archive: built.output, version: 0, label: 'first' });
    expect(
      (await runVrdf(built.folder, ['label', built.output, 'third', '--date', ''])).status,
    ).toBe(0);
    const archive = await openArchive(built.output);
    archive.verify();
    expect([
      labelsOf({ archive }),
      grown.archive.versions[2].date,
      archive.versions[2].date,
    ]).toEqual([['first', null, 'third'], '2024-03-01', null]);
    expect(contentsOf(archive)).toEqual(contentsOf(grown.archive));
  });

  test.each([
    [['0'], 'nothing to change'],
    [['0', '--date', 'May'], 'date'],
    [['0', '--label', 'latest'], 'always means the last'],
    [['0', '--label', 'version:2'], 'a way to select'],
    [['7', '--label', 'x'], '7'],
  ])('label %j is refused, and the file stays', async (args, cause) => {
    const before = readFileSync(zoo.output);
    const { status, stderr } = await run('label', ...args);
    expect([status, stderr, readFileSync(zoo.output).equals(before)]).toEqual([
      2,
      expect.stringContaining(cause),
      true,
    ]);
  });

  test('a date out of order gets a warning', async () => {
    const built = await build(filesOf('2020-01-01.nt:a 2021-01-01.nt:b new.nt:c'), {
      inputs: ['2020-01-01.nt', '2021-01-01.nt'],
    });
    const dated = async (date) =>
      (await labelVersion({ archive: built.output, version: 0, date })).warnings;
    const warning = [expect.stringContaining('out of order')];
    expect([
      await dated('2022-01-01'),
      await dated('2019-01-01'),
      (await append(built, ['new.nt'], { date: '2012-01-01' })).warnings,
    ]).toEqual([warning, [], warning]);
  });

  test('append --label needs exactly one new version', async () => {
    const built = await build(filesOf('1.nt:a 2.nt:b 3.nt:c'), { inputs: ['1.nt'] });
    await expect(append(built, ['2.nt', '3.nt'], { label: 'x' })).rejects.toMatchObject({
      code: 'BAD_OPTION',
    });
  });
});

test('log, search, the counts and containment agree with the model', async () => {
  const node = fc.constantFrom('<ex:a>', '<ex:b>', '<ex:c>');
  const predicate = fc.constantFrom(
    '<ex:a>',
    '<ex:p>',
    '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>',
  );
  const triple = fc.tuple(node, predicate, fc.oneof(node, fc.constantFrom('"A"', '"b"@en')));
  const version = fc.uniqueArray(triple, { maxLength: 5, selector: String });
  const property = fc.asyncProperty(
    fc.array(version, { minLength: 2, maxLength: 4 }),
    fc.boolean(),
    async (made, quick) => {
      const versions = [...made, made[0].slice(1), made[1]];
      const last = versions.length - 1;
      const files = Object.fromEntries(
        versions.map((triples, i) => [
          `${i}.nt`,
          triples.map((terms) => `${terms.join(' ')} .\n`).join(''),
        ]),
      );
      const names = Object.keys(files);
      const { archive } = await append(
        await build(files, { inputs: names.slice(0, 2), workers: 1 }),
        names.slice(2),
        { quick, workers: 1 },
      );
      const model = new Model(versions);
      const count = (rows, mark) => rows.filter((row) => row[0] === mark).length;

      const story = versions.flatMap((_, index) => {
        const rows = model.diff({}, index - 1, index).filter((row) => row.includes('<ex:a>'));
        return rows.length > 0 ? { index, added: count(rows, 'A'), removed: count(rows, 'D') } : [];
      });
      expect(log(archive, '<ex:a>')).toMatchObject(story.reverse());

      const found = search(archive, 'B', { at: 1 }).hits.map(({ term }) => spell(term));
      expect(found.sort()).toEqual(
        [...new Set(versions[1].flat().filter((term) => term.includes('b')))].sort(),
      );

      const rows = model.diff({}, 0, last);
      expect(diffStat(archive, 0)).toMatchObject({
        added: count(rows, 'A'),
        removed: count(rows, 'D'),
      });
      const described = describeDiff(archive, 0).flatMap(({ subject, changes }) =>
        changes.flatMap(({ predicate, added, removed }) =>
          [
            ['A', added],
            ['D', removed],
          ].flatMap(([mark, value]) =>
            value ? `${mark} ${[subject, predicate, value.term].map(spell).join(' ')} .` : [],
          ),
        ),
      );
      expect(described.sort()).toEqual(rows.sort());

      const { classes, predicates } = summary(archive, { at: 1 });
      const total = (counts) => counts.reduce((sum, row) => sum + row.count, 0);
      expect([total(predicates), total(classes)]).toEqual([
        versions[1].length,
        versions[1].filter(([, p]) => p.includes('#type')).length,
      ]);
      for (const { term, before, count: after } of summary(archive, { from: 0 }).predicates) {
        expect([before, after]).toEqual(
          [0, last].map((at) => model.mat({ predicate: spell(term) }, at).length),
        );
      }

      const within = (a, b) => model.mat({}, a).every((line) => model.mat({}, b).includes(line));
      const where = (conditions) => findVersions(archive, conditions).map(({ index }) => index);
      const all = [...versions.keys()];
      expect([
        where({ containedIn: 0 }),
        where({ contains: last - 1 }),
        where({ equal: 1 }),
      ]).toEqual([
        all.filter((other) => within(other, 0)),
        all.filter((other) => within(last - 1, other)),
        all.filter((other) => within(1, other) && within(other, 1)),
      ]);
    },
  );
  await fc.assert(property, { numRuns: runs(30) });
});

test('a list that ends in another IRI than rdf:nil is not shown as a whole one', async () => {
  const { folder, output } = await build({
    '1.ttl': '<ex:s> <ex:p> 0 .',
    '2.ttl':
      'PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> <ex:s> <ex:p> [ rdf:first 1 ; rdf:rest <ex:more> ] .',
  });
  const { stdout } = await runVrdf(folder, ['diff', output, '--from', '0', '--format', 'text']);
  expect(stdout).toContain('rdf:rest <ex:more>');
});
