/** The field for a query. It is a plain text area, which the editor replaces once its bundle has loaded. */

import { field } from '../controls.js';
import { html } from '../dom.js';
import type { CompletionData } from './completion.js';
import type { Editor } from './editor.js';

const LABEL = 'Query (Ctrl+Enter runs it)';

/** Where in the query a syntax error lies, if its message says so. */
function offsetOfFault(message: string, query: string): number | undefined {
  if (message.startsWith('bad query: it ends too early')) return query.trimEnd().length;
  const place = /^bad query: line (\d+), column (\d+):/.exec(message);
  if (!place) return undefined;
  const linesBefore = query.split('\n').slice(0, Number(place[1]) - 1);
  return linesBefore.reduce((sum, line) => sum + line.length + 1, Number(place[2]) - 1);
}

export class QueryField {
  readonly node: HTMLElement;
  /** It holds the form's value even while the editor stands in for it. */
  private readonly area: HTMLTextAreaElement;
  private editor: Editor | undefined;

  constructor(
    text: string,
    private readonly onChange: (text: string) => void,
  ) {
    const area = html(
      'textarea',
      { name: 'query', rows: 9, spellcheck: 'false', autocapitalize: 'off' },
      text,
    );
    area.addEventListener('input', () => onChange(area.value));
    area.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
      if (key === 'Enter' && (ctrlKey || metaKey)) area.form?.requestSubmit();
    });
    this.area = area;
    this.node = field(LABEL, area, true);
  }

  get hasFocus(): boolean {
    return this.node.contains(document.activeElement);
  }

  focus(): void {
    (this.editor ?? this.area).focus();
  }

  async loadEditor(data: CompletionData): Promise<void> {
    // Without the bundle, the text area does the job.
    const bundle = await import('./editor.js').catch(() => undefined);
    const { area, hasFocus } = this;
    if (!bundle || !area.isConnected) return;
    const host = html('div');
    area.after(host);
    this.editor = bundle.createEditor(host, {
      ...data,
      text: area.value,
      label: LABEL,
      onChange: (text) => {
        area.value = text;
        this.onChange(text);
      },
      onRun: () => area.form?.requestSubmit(),
    });
    area.hidden = true;
    area.labels[0].addEventListener('click', () => this.focus());
    if (hasFocus) this.focus();
  }

  /** Shows the place that an error's message names, unless the query has been edited since. */
  pointAtFault(message: string, query: string): void {
    const { area, editor } = this;
    if (area.value !== query.replace(/\r\n?/g, '\n')) return;
    const offset = offsetOfFault(message, area.value);
    if (offset === undefined) return;
    if (editor) editor.pointAt(offset);
    else area.setSelectionRange(offset, offset);
  }
}
