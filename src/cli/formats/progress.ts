/** Shows the progress of a build. */
import type { BuildProgress } from '../../builder/options/options.js';
import { formatBytes, formatSeconds } from '../../common/units.js';

const BAR_WIDTH = 24;
const PLAIN_LINE_MILLISECONDS = 5000;
const STAGE_NAMES = { scan: 'reading', merge: 'merging', encode: 'encoding', write: 'writing' };

interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/**
 * One line that rewrites itself on a terminal; elsewhere a line for each stage and every few
 * seconds.
 */
export class ProgressDisplay {
  private readonly started: number;
  private stage = '';
  private printedAt = 0;

  constructor(
    private readonly screen: Screen,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.started = now();
  }

  show(progress: BuildProgress): void {
    const now = this.now();
    const line = this.describe(progress, (now - this.started) / 1000);
    if (this.screen.isTTY) {
      this.screen.write(`\r${line.slice(0, (this.screen.columns || 80) - 1)}\x1b[K`);
    } else if (progress.stage !== this.stage || now - this.printedAt >= PLAIN_LINE_MILLISECONDS) {
      this.screen.write(`${line}\n`);
      this.printedAt = now;
    }
    this.stage = progress.stage;
  }

  clear(): void {
    if (this.screen.isTTY) this.screen.write('\r\x1b[K');
  }

  private describe({ stage, bytesRead, bytesTotal }: BuildProgress, seconds: number): string {
    const name = STAGE_NAMES[stage];
    if (stage !== 'scan') return `${name}, ${formatSeconds(seconds)} in`;
    if (bytesRead === 0) return `${name} ${formatBytes(bytesTotal)}`;
    const share = bytesRead / bytesTotal;
    const filled = Math.round(share * BAR_WIDTH);
    const bar = this.screen.isTTY ? `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ` : '';
    const left = formatSeconds(seconds / share - seconds);
    return `${name} ${bar}${Math.floor(share * 100)}%, ${formatBytes(bytesRead / seconds)}/s, ${left} left`;
  }
}
