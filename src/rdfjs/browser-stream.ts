import type * as RDF from '@rdfjs/types';
import { Emitter } from './emitter.js';

/** The number of quads that are emitted in one go before other work gets a turn. */
const BURST = 4096;

/**
 * An RDF/JS stream that needs no Node streams. It can be read with `read`, iterated, or listened to for
 * 'data' events, which flow unless it is paused.
 */
export class BrowserStream extends Emitter {
  private readonly quads: Iterator<RDF.Quad>;
  private flowing = false;
  private paused = false;
  private ended = false;

  constructor(quads: Iterable<RDF.Quad>) {
    super();
    this.quads = quads[Symbol.iterator]();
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

  protected wake(event: string | symbol): void {
    if (event === 'data' && !this.paused) this.resume();
    if (event === 'readable') queueMicrotask(() => this.ended || this.emit('readable'));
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
