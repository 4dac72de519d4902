/** Marks the place of a syntax error, until the text changes. */

import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';

const setMarks = StateEffect.define<DecorationSet>();

export const faultMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { docChanged, effects }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? (docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

export function markFault(view: EditorView, offset: number): void {
  const { doc } = view.state;
  const from = Math.min(offset, doc.length);
  const line = doc.lineAt(from);
  const { length } = doc.sliceString(from, line.to).split(/\s/, 1)[0];
  const marks = [Decoration.line({ class: 'fault-line' }).range(line.from)];
  if (length > 0) marks.push(Decoration.mark({ class: 'fault' }).range(from, from + length));
  view.dispatch({
    effects: setMarks.of(Decoration.set(marks)),
    selection: { anchor: from },
    scrollIntoView: true,
  });
}
