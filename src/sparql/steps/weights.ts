/** The steps between a row with a weight and that many rows. */

import { BATCH_ROWS, Batch } from '../batches/batch.js';
import type { Step } from '../batches/step.js';
import type { Surroundings } from '../surroundings.js';

/** Gives each row as often as its weight says, in batches of at most `most` rows. */
export class RepeatStep implements Step {
  private readonly output = new Batch();

  constructor(
    private readonly around: Surroundings,
    private readonly most = BATCH_ROWS,
  ) {}

  run(input: Batch): Iterable<Batch> {
    return this.most > 1 && input.weights() === undefined ? [input] : this.repeat(input);
  }

  private *repeat(input: Batch): Iterable<Batch> {
    const { output } = this;
    const { run, labelled } = this.around;
    const weights = input.weights();
    const most = Math.min(this.most, run.store.batchRows);
    for (let row = 0, given = 0; row < input.length; ) {
      const origins = output.start(input, most);
      output.dropWeights();
      while (output.length < most && row < input.length) {
        origins[output.length++] = row;
        if (++given >= (weights?.[row] ?? 1)) [row, given] = [row + 1, 0];
      }
      run.fuel -= output.length;
      if (labelled.size > 0) labelled.clear();
      yield output;
    }
  }
}

/** Multiplies each row's weight by the size of one of its sets. */
export class WeighStep implements Step {
  private readonly output = new Batch();

  constructor(
    private readonly around: Surroundings,
    private readonly register: number,
  ) {}

  run(input: Batch): Iterable<Batch> {
    const { sets } = this.around.run;
    const [column, given] = [input.sets(this.register), input.weights()];
    const weights = this.output.copy(input).writeWeights();
    let isPlain = true;
    for (let row = 0; row < input.length; row++) {
      const size = sets.sizeOf(column[row]);
      if (size > 1) isPlain = false;
      weights[row] = given ? size * given[row] : size;
    }
    return [isPlain ? input : this.output];
  }
}
