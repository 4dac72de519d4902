/** The methods of Node's event emitter that users of RDF/JS streams call. A library would take a page longer to load. */

type EventName = string | symbol;
type Listener = (...args: never[]) => void;

interface Entry {
  readonly event: EventName;
  readonly listener: Listener;
  readonly context: unknown;
  readonly isOnce: boolean;
}

export abstract class Emitter {
  /** It is replaced and never changed, so a listener may add or remove others. */
  #entries: readonly Entry[] = [];

  on(event: EventName, listener: Listener, context?: unknown): this {
    return this.#add({ event, listener, context, isOnce: false });
  }

  addListener(event: EventName, listener: Listener, context?: unknown): this {
    return this.on(event, listener, context);
  }

  once(event: EventName, listener: Listener, context?: unknown): this {
    return this.#add({ event, listener, context, isOnce: true });
  }

  /** Whatever is left out matches any. */
  off(event?: EventName, listener?: Listener, context?: unknown): this {
    this.#entries = this.#entries.filter(
      (own) =>
        own.event !== (event ?? own.event) ||
        own.listener !== (listener ?? own.listener) ||
        own.context !== (context ?? own.context),
    );
    return this;
  }

  removeListener(event: EventName, listener?: Listener, context?: unknown): this {
    return this.off(event, listener, context);
  }

  removeAllListeners(event?: EventName): this {
    return this.off(event);
  }

  listeners(event: EventName): Listener[] {
    return this.#entries.filter((own) => own.event === event).map((own) => own.listener);
  }

  listenerCount(event: EventName): number {
    return this.listeners(event).length;
  }

  eventNames(): EventName[] {
    return [...new Set(this.#entries.map((own) => own.event))];
  }

  emit(event: EventName, ...args: unknown[]): boolean {
    let isHeard = false;
    for (const entry of this.#entries) {
      if (entry.event !== event) continue;
      if (entry.isOnce) this.#entries = this.#entries.filter((own) => own !== entry);
      entry.listener.apply(entry.context ?? this, args as never[]);
      isHeard = true;
    }
    return isHeard;
  }

  /** Starts whatever a new listener waits for. */
  protected abstract wake(event: EventName): void;

  #add(entry: Entry): this {
    this.#entries = [...this.#entries, entry];
    this.wake(entry.event);
    return this;
  }
}
