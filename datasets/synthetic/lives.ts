import { floorIndex } from '../../succinct/integers/int-sequence.js';
import type { Random } from '../random.js';
import type { Shape } from './shapes.js';

/** Where the number of distinct triples is not published. */
const USUAL_RETURN_SHARE = 0.2;

/**
 * Draws histories so that, over many triples, each version has the size and the change of a shape.
 * A triple is born, dies at each version's own rate, and may return after a while.
 */
export class Lives {
  /** Expected, at full scale. */
  readonly distinct: number;
  private readonly returnShare: number;
  private readonly meanAbsence: number;
  /** Running sums, by version: of first appearances before it, and of the death rate up to it. */
  private readonly births: Float64Array;
  private readonly hazards: Float64Array;

  constructor(private readonly shape: Shape) {
    this.meanAbsence = Math.max(2, shape.versions / 40);
    this.births = new Float64Array(shape.versions);
    this.hazards = new Float64Array(shape.versions);
    let [low, high] = shape.distinct ? [0, 1] : [USUAL_RETURN_SHARE, USUAL_RETURN_SHARE];
    while (high - low > 1e-6) {
      const middle = (low + high) / 2;
      if (this.flow(middle) > (shape.distinct ?? 0)) low = middle;
      else high = middle;
    }
    this.returnShare = low;
    this.distinct = this.flow(low);
  }

  /** The ascending versions at which a triple comes or goes. */
  draw(random: Random): number[] {
    const { versions, core } = this.shape;
    const place = random.next() * this.distinct;
    if (place < core) return [0];
    const turns: number[] = [];
    for (let birth = floorIndex(this.births, place); birth < versions; ) {
      turns.push(birth);
      const death = floorIndex(this.hazards, this.hazards[birth] - Math.log(1 - random.next())) + 1;
      if (death === versions) break;
      turns.push(death);
      if (random.next() >= this.returnShare) break;
      birth =
        death + 1 + Math.floor(Math.log(1 - random.next()) / Math.log(1 - 1 / this.meanAbsence));
    }
    return turns;
  }

  /**
   * Fills the running sums for a share of returning triples, and gives the number of distinct ones.
   */
  private flow(returnShare: number): number {
    const { versions, first, last, core, change } = this.shape;
    const growth = (last - first) / (versions - 1);
    let born = first;
    let absent = 0;
    for (let version = 1; version < versions; version++) {
      const size = first + growth * (version - 1);
      // From added - removed = growth, and added + removed = change × (size + added).
      const added = (change * size + growth) / (2 - change);
      const removed = Math.max(0, added - growth);
      const returning = absent / this.meanAbsence;
      absent += removed * returnShare - returning;
      this.births[version] = born;
      born += Math.max(0, added - returning);
      this.hazards[version] = this.hazards[version - 1] - Math.log(1 - removed / (size - core));
    }
    return born;
  }
}
