/** One display of a view. Its whole state is in the address, after the `#`, so that the link can be shared. */
import { unreadableWarning, type VersionOrRange } from '../query/unreadable.js';
import type { ArchiveClient } from './client.js';
import { type DomContent, html, nodesOf, warningNode } from './dom.js';
import type { ArchiveOverview } from './worker/questions.js';

type ViewParameters = Readonly<Record<string, string | number | undefined>>;

export function partsOf(
  hash: string,
): [view: string, parameters: Record<string, string | undefined>] {
  const [, view = '', query] = /^#\/?([^?]*)\??(.*)$/s.exec(hash) ?? [];
  return [view, Object.fromEntries(new URLSearchParams(query))];
}

/** The branch that the page's address names. It is undefined for the main one. */
export function shownBranch(): string | undefined {
  return partsOf(location.hash)[1].branch || undefined;
}

/** It stays on the branch that is shown, unless the parameters have `branch`. */
export function addressOf(view: string, parameters: ViewParameters = {}): string {
  const pairs = Object.entries({ branch: shownBranch(), ...parameters }).flatMap(([name, value]) =>
    value === undefined || value === ''
      ? []
      : `${name}=${encodeURIComponent(String(value).toWellFormed()).replace(/%3A|%2F/g, decodeURIComponent)}`,
  );
  return `#/${view}${pairs.length > 0 ? `?${pairs.join('&')}` : ''}`;
}

export function selectorOf(index: number): string {
  return `version:${index}`;
}

export class Visit {
  readonly view: string;
  readonly parameters: Readonly<Record<string, string | undefined>>;
  readonly ask: ArchiveClient['ask'];

  constructor(
    hash: string,
    client: ArchiveClient,
    readonly outline: ArchiveOverview,
    private readonly target: HTMLElement,
  ) {
    [this.view, this.parameters] = partsOf(hash);
    this.ask = client.ask.bind(client);
  }

  /** Adds to the page at once, so that a view can appear in parts. */
  show(...content: DomContent[]): void {
    this.target.append(...nodesOf(content));
  }

  heading(text: string, ...after: DomContent[]): void {
    this.show(html('h1', {}, html('bdi', {}, text), after));
  }

  /** Shows a warning if a file could not be read in a version that the view is about. */
  warnAbout(...asked: VersionOrRange[]): void {
    const warning = unreadableWarning(this.outline.faulty, asked);
    this.show(warning !== undefined && warningNode(warning));
  }

  /** This view, with some parameters changed. */
  addressWith(changes: ViewParameters): string {
    return addressOf(this.view, { ...this.parameters, ...changes });
  }

  /** The version that a parameter names, or the latest if the parameter is absent. */
  version(name: string): Promise<number> {
    return this.ask('indexOf', this.parameters[name]);
  }

  /** If the version that a parameter names is on another branch, it shows this view there instead. */
  async leavesFor(name: string, version: number): Promise<boolean> {
    if (version < this.outline.versions.length) return false;
    const { branch, index } = await this.ask('placeOf', version);
    history.replaceState(null, '', this.addressWith({ branch, [name]: selectorOf(index) }));
    dispatchEvent(new HashChangeEvent('hashchange'));
    return true;
  }

  /** The page number that a parameter gives, counted from 1. */
  page(name = 'page'): number {
    return /^[1-9]\d{0,9}$/.test(this.parameters[name] ?? '') ? Number(this.parameters[name]) : 1;
  }
}
