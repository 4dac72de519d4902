import type { BuildProgress } from './options/options.js';

const REPORT_MILLISECONDS = 100;

/**
 * Reports progress at each stage and on a timer. Workers count in shared cells, and send nothing.
 */
export class ProgressMeter {
  bytesTotal = 0;
  private stage: BuildProgress['stage'] = 'scan';
  private readonly cells: Float64Array[] = [];
  private timer: NodeJS.Timeout | undefined;

  /** `onError` gets what `onProgress` throws on the timer, where no caller could catch it. */
  constructor(
    private readonly onProgress: ((progress: BuildProgress) => void) | undefined,
    private readonly onError: (error: unknown) => void,
  ) {}

  start(bytesTotal: number): void {
    this.bytesTotal = bytesTotal;
    this.report();
    if (this.onProgress) this.timer = setInterval(() => this.report(), REPORT_MILLISECONDS);
  }

  newCell(): Float64Array {
    const cell = new Float64Array(new SharedArrayBuffer(8));
    this.cells.push(cell);
    return cell;
  }

  /** Resets the progress when the inputs must be read again. */
  restart(bytesTotal = this.bytesTotal): void {
    this.bytesTotal = bytesTotal;
    this.stage = 'scan';
    this.cells.length = 0;
  }

  enter(stage: BuildProgress['stage']): void {
    this.stage = stage;
    this.report();
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private report(): void {
    const { stage, bytesTotal } = this;
    const counted = this.cells.reduce((sum, cell) => sum + cell[0], 0);
    const bytesRead = stage === 'scan' ? Math.min(bytesTotal, counted) : bytesTotal;
    try {
      this.onProgress?.({ stage, bytesRead, bytesTotal });
    } catch (error) {
      this.onError(error);
    }
  }
}
