import fc from 'fast-check';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { inert } from '../../../src/cli/formats/markdown-text.js';
import { markedWords, tokensOf } from '../../../src/history/notes/marked-words.js';
import { historyOf } from '../../support/notes.js';

const markdownOf = async (before, after, ...flags) =>
  (
    await (
      await historyOf(before, after)
    ).run('diff', '--from', '0', '--format', 'markdown', ...flags)
  ).stdout;

test('release notes have a summary, and a section for each kind', async () => {
  const common = ':Top rdfs:label "top" .';
  const notes = await markdownOf(
    `${common} :Dep rdfs:label "dep" . :Gone rdfs:label "gone" ; :p 1 . :Both rdfs:label "old" ; rdfs:subClassOf :Dep ; :p 1 . :Id1 a :T ; rdfs:label "same" .`,
    `${common} :Dep rdfs:label "dep" ; owl:deprecated true ; obo:IAO_0100001 :New . :New rdfs:label "new one" ; rdfs:subClassOf :Top .
    :Both rdfs:label "both" ; rdfs:subClassOf :Top ; :p 2 . :Id2 a :T ; rdfs:label "same" .`,
  );
  expect(notes).toMatchInlineSnapshot(`
    "## Changes from v1 to v2

    1 term added, 1 deprecated, 1 removed, 1 relabelled, 1 moved, 1 renamed, 1 changed.

    9 triples added, 7 removed. Not shown: 4 triples in which only a term was renamed.

    ### Added terms (1)

    - **new one** \`:New\`
      - \`rdfs:subClassOf\` top

    ### Deprecated terms (1)

    - **dep** \`:Dep\`, replaced by 'new one' (\`:New\`)
      - added 'term replaced by' 'new one'
      - added \`owl:deprecated\` true

    ### Removed terms (1)

    - **gone** \`:Gone\`

    ### Relabelled terms (1)

    - **both** \`:Both\`
      - \`rdfs:label\` "old" → "both"

    ### Moved terms (1)

    - **both** \`:Both\`
      - \`rdfs:subClassOf\` dep → top

    ### Renamed terms (1)

    - 1 term has a new ID in \`<http://example.org/>\`, paired by its label.
      - **same** \`:Id2\`, was \`:Id1\`

    ### Changed terms (1)

    - **both** \`:Both\`
      - \`:p\` 1 → 2
    "
  `);
});

const many = (count, say) =>
  Array.from({ length: count }, (_, i) => `:C${i} ${say(i)} .`).join('\n');

test('an edit that many terms share is written once, with all its terms', async () => {
  const notes = await markdownOf(
    many(25, (i) => `:def "text ${i}" ; :v 1`),
    many(25, (i) => `skos:definition "text ${i}" ; :v ${i === 3 ? 3 : 2}`),
  );
  expect(notes.match(/^- .*\n.*/gm)).toEqual([
    '- `:C3`\n  - `:v` 1 → 3',
    '- The same edit to 25 terms:\n  - `:def` → `skos:definition`, with the same value',
    '- The same edit to 24 terms:\n  - `:v` 1 → 2',
  ]);
  expect(notes.match(/:C\d+/g)).toHaveLength(1 + 25 + 24);
});

test('--max-size leaves room for each section, and counts what it leaves out', async () => {
  const { run } = await historyOf(
    ':Z a :T .',
    many(90, (i) => `rdfs:label "é ${i}"`),
  );
  const notesAt = (size) =>
    run('diff', '--from', '0', '--format', 'markdown', '--max-size', `${size}`);
  const whole = (await notesAt('1M')).stdout;
  expect((await notesAt(Buffer.byteLength(whole))).stdout).toBe(whole);
  for (const size of [300, 1000, Buffer.byteLength(whole) - 1]) {
    const { stdout } = await notesAt(size);
    expect(Buffer.byteLength(stdout)).toBeLessThanOrEqual(size);
    expect(stdout).toContain('`:Z`');
    expect(stdout.match(/^- /gm).length + Number(/and (\d+) more/.exec(stdout)[1])).toBe(91);
  }
  expect(await notesAt(20)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('larger --max-size'),
  });
});

test('no text becomes markup, a link, a mention or a reference, and all of it is kept', () => {
  const risky =
    '@ann #12 GH-12 www.a.org a.org http://a.b a@b.cc :smile: deadbeef1 &amp; <b> [a](b) ![a] ** __ ~~ ` `` $x$ \\ \\n \\" "@en "^^ _ | ( ) " \' . a é'.split(
      ' ',
    );
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...risky, ' ', ' '), { maxLength: 8 }), (parts) => {
      const text = `a ${parts.join('')} z`;
      const tokens = marked.Lexer.lexInline(inert(text), { gfm: true });
      expect(tokens.filter(({ type }) => !['text', 'escape', 'codespan'].includes(type))).toEqual(
        [],
      );
      expect(tokens.map((own) => own.text).join('')).toBe(text);
      const outsideCode = tokens.map((own) => (own.type === 'codespan' ? ' ' : own.text)).join('');
      expect(outsideCode).not.toMatch(/@\w|#\d|GH-\d|\.org|:\/\/|:smile:|deadbeef|&amp|\$x/);
    }),
  );
});

test('marked words give both texts back, but for the parts that are shortened', () => {
  const words = fc.array(
    fc.constantFrom('oak', 'elm', 'a', '木', '1.5', '\\n', ',', ' ', ' ', ' '),
    { maxLength: 60 },
  );
  fc.assert(
    fc.property(words, words, words, words, (start, old, fresh, end) => {
      const texts = [old, fresh].map((middle) => `"${[start, middle, end].flat().join('')}"`);
      fc.pre(texts[0] !== texts[1]);
      const spans = markedWords(...texts.map(tokensOf));
      fc.pre(spans !== undefined);
      expect(spans.some(({ role }) => role)).toBe(true);
      ['inserted', 'deleted'].forEach((other, i) => {
        const kept = spans
          .filter(({ role }) => role !== other)
          .map(({ text }) => text)
          .join('');
        expect(texts[i]).toMatch(
          new RegExp(`^${kept.replace(/[\\.]/g, '\\$&').replace(/ ?… ?/g, '.+')}$`),
        );
      });
    }),
  );
});
