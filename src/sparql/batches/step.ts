import type { Batch } from './batch.js';

export interface Step {
  /** Extends each row of `input` in each way that it can. An empty batch is a pause, and no end. */
  run(input: Batch): Iterable<Batch>;
}

/** A series of steps. Each is made when the first row reaches it, which many never see. */
export class Pipeline implements Step {
  private readonly steps: Step[] = [];

  constructor(
    private readonly length: number,
    private readonly make: (index: number) => Step,
  ) {}

  static of(...steps: Step[]): Pipeline {
    return new Pipeline(steps.length, (index) => steps[index]);
  }

  run(input: Batch): Iterable<Batch> {
    if (this.length > 1) return this.runAll(input);
    return this.length === 0 ? [input] : this.stepAt(0).run(input);
  }

  private *runAll(input: Batch): Iterable<Batch> {
    const running = [this.stepAt(0).run(input)[Symbol.iterator]()];
    while (running.length > 0) {
      const { done, value: batch } = running[running.length - 1].next();
      if (done) running.pop();
      else if (batch.length === 0 || running.length === this.length) yield batch;
      else running.push(this.stepAt(running.length).run(batch)[Symbol.iterator]());
    }
  }

  private stepAt(index: number): Step {
    return (this.steps[index] ??= this.make(index));
  }
}
