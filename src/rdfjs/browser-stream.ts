import type * as RDF from '@rdfjs/types';
import { EventEmitter } from 'eventemitter3';

/** The number of quads that are emitted in one go before other work gets a turn. */
const BURST = 4096;

/**
 * An RDF/JS stream that needs no Node streams. It can be read with `read`, iterated, or listened to for
 * 'data' events, which flow unless it is paused.
 */
export class BrowserStream extends EventEmitter {
  private readonly quads: Iterator<RDF.Quad>;
  private flowing = false;
  private paused = false;
  private ended = false;

  constructor(quads: Iterable<RDF.Quad>) {
    super();
    this.quads = quads[Symbol.iterator]();
  }

  override on(
    event: string | symbol,
    listener: (...args: never[]) => void,
    context?: unknown,
  ): this {
    return super.on(event, listener as () => void, context).wake(event);
  }

  override addListener(
    event: string | symbol,
    listener: (...args: never[]) => void,
    context?: unknown,
  ): this {
    return this.on(event, listener, context);
  }

  override once(
    event: string | symbol,
    listener: (...args: never[]) => void,
    context?: unknown,
  ): this {
    return super.once(event, listener as () => void, context).wake(event);
  }

  read(): RDF.Quad | null {
    if (this.ended) return null;
    try {
      const { done, value } = this.quads.next();
      if (!done) return value;
      queueMicrotask(() => this.emit('end'));
    } catch (error) {
      queueMicrotask(() => this.emit('error', error));
    }
    this.ended = true;
    return null;
  }

  pause(): this {
    this.paused = true;
    return this;
  }

  resume(): this {
    this.paused = false;
    if (!this.flowing) queueMicrotask(() => this.flow());
    this.flowing = true;
    return this;
  }

  destroy(): void {
    this.ended = true;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<RDF.Quad> {
    yield* { [Symbol.iterator]: () => this.quads };
  }

  /** Starts whatever a new listener waits for. */
  private wake(event: string | symbol): this {
    if (event === 'data' && !this.paused) this.resume();
    if (event === 'readable') queueMicrotask(() => this.ended || this.emit('readable'));
    return this;
  }

  private flow(): void {
    for (let given = 0; given < BURST; given++) {
      const quad = this.paused ? null : this.read();
      if (quad === null) {
        this.flowing = false;
        return;
      }
      this.emit('data', quad);
    }
    setTimeout(() => this.flow());
  }
}
