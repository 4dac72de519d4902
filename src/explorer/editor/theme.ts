/** The editor's looks. The colours are the page's variables, so they follow its light or dark scheme. */

import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const TOKENS = HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], fontWeight: '700' },
  // A line would otherwise wrap between a variable's question mark and its name.
  { tag: tags.local(tags.variableName), color: 'var(--changed)', whiteSpace: 'nowrap' },
  { tag: tags.atom, color: 'var(--accent)' },
  { tag: [tags.string, tags.meta], color: 'var(--added)' },
  { tag: tags.comment, color: 'var(--faint)', fontStyle: 'italic' },
]);

const PARTS = EditorView.theme({
  '&': {
    maxHeight: '60vh',
    background: 'var(--card)',
    border: '1px solid var(--faint)',
    borderRadius: '0.4rem',
  },
  '&.cm-focused': { outline: '2px solid var(--accent)' },
  '.cm-scroller': { fontFamily: 'var(--mono)', borderRadius: 'inherit' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-content, .cm-gutter': { minHeight: '12rem' },
  // A phone zooms in on a field whose text is smaller.
  '@media (pointer: coarse)': { '.cm-content': { fontSize: '1rem' } },
  '.cm-gutters': { color: 'var(--faint)', background: 'var(--page)', borderColor: 'var(--line)' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--line)' },
  '.cm-tooltip': {
    color: 'var(--text)',
    background: 'var(--card)',
    border: '1px solid var(--faint)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': {
    maxHeight: '16rem',
    maxWidth: 'min(44rem, 92vw)',
    fontFamily: 'var(--mono)',
    fontSize: '0.87rem',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '0.25rem 0.5rem' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': {
    color: 'var(--card)',
    background: 'var(--accent)',
  },
  '.cm-completionDetail': { marginLeft: '1em', fontFamily: 'system-ui, sans-serif' },
  '.fault-line': { background: 'color-mix(in srgb, var(--removed) 9%, transparent)' },
  '.fault': { textDecoration: 'underline wavy var(--removed)', textDecorationSkipInk: 'none' },
});

export const THEME: Extension = [PARTS, syntaxHighlighting(TOKENS)];
