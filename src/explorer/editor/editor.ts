/** CodeMirror, set up for SPARQL. This is the entry of a bundle that only the SPARQL view loads. */

import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  moveCompletionSelection,
  selectedCompletionIndex,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyField, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput, StreamLanguage } from '@codemirror/language';
import { sparql } from '@codemirror/legacy-modes/mode/sparql';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { type CompletionData, complete } from './completion.js';
import { faultMark, markFault } from './fault-mark.js';
import { THEME } from './theme.js';

export interface EditorOptions extends CompletionData {
  readonly text: string;
  /** Its name for screen readers. */
  readonly label: string;
  readonly onChange: (text: string) => void;
  readonly onRun: () => void;
}

export interface Editor {
  focus(): void;
  /** Marks the token at an offset of the text, and puts the cursor there. */
  pointAt(offset: number): void;
}

const SAVED_FIELDS = { history: historyField };

/** Running a query builds the view anew. The new editor takes over this one's cursor and undo history. */
let previous: EditorView | undefined;

/** Does nothing unless the list of completions is open, so that Tab otherwise leaves the editor. */
function acceptSelectedOrFirst(view: EditorView): boolean {
  if (selectedCompletionIndex(view.state) === null) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

/**
 * Types over a selection. If that is left to Chromium, it tries to keep the old text's looks in a style
 * attribute, which the page's policy forbids.
 */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { state } = view;
  const { from, to, empty } = state.selection.main;
  if (inputType !== 'insertText' || data === null || empty) return false;
  const typing = state.update(state.replaceSelection(data), {
    userEvent: 'input.type',
    scrollIntoView: true,
  });
  const handlers = state.facet(EditorView.inputHandler);
  if (!handlers.some((handle) => handle(view, from, to, data, () => typing))) view.dispatch(typing);
  return true;
}

function extensionsFor(options: EditorOptions): Extension {
  const run = (): boolean => {
    options.onRun();
    return true;
  };
  return [
    keymap.of([
      { key: 'Ctrl-Enter', run },
      { key: 'Meta-Enter', run },
      { key: 'Tab', run: acceptSelectedOrFirst },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    StreamLanguage.define(sparql),
    // Nothing is selected at first, so that Enter after `?o` starts a line and does not write `?object`.
    autocompletion({
      override: [(context) => complete(context, options)],
      activateOnCompletion: ({ label, apply }) => label.endsWith(':') && apply === undefined,
      selectOnOpen: false,
      interactionDelay: 0,
      icons: false,
    }),
    history(),
    lineNumbers(),
    bracketMatching(),
    closeBrackets(),
    indentOnInput(),
    faultMark,
    THEME,
    EditorView.lineWrapping,
    EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
    EditorView.contentAttributes.of({ 'aria-label': options.label, tabindex: '0' }),
    EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) options.onChange(state.doc.toString());
    }),
  ];
}

export function createEditor(host: HTMLElement, options: EditorOptions): Editor {
  const extensions = extensionsFor(options);
  const state =
    previous?.state.doc.toString() === options.text
      ? EditorState.fromJSON(previous.state.toJSON(SAVED_FIELDS), { extensions }, SAVED_FIELDS)
      : EditorState.create({ doc: options.text, extensions });
  previous?.destroy();
  // In a shadow root CodeMirror adopts its style sheets. Elsewhere it adds a <style>, which the policy forbids.
  const root = host.attachShadow({ mode: 'open' });
  const scrollTo = EditorView.scrollIntoView(state.selection.main);
  const view = new EditorView({ state, root, parent: root, scrollTo });
  previous = view;
  return { focus: () => view.focus(), pointAt: (offset) => markFault(view, offset) };
}
