/** What every stage of a build is given. */

import type { Warn } from '../input/document/document.js';
import type { ReadOptions } from '../input/document/read-options.js';
import type { Workspace } from '../safe-write/workspace.js';
import type { Settings } from './options/choices.js';
import type { Encoding } from './options/presets.js';
import type { Resources } from './options/resources.js';
import type { ProgressMeter } from './progress-meter.js';
import type { Pool } from './threads/pool.js';

export interface BuildContext {
  readonly settings: Settings;
  readonly encoding: Encoding;
  readonly reading: ReadOptions;
  readonly resources: Resources;
  readonly pool: Pool;
  readonly workspace: Workspace;
  readonly meter: ProgressMeter;
  readonly warn: Warn;
  readonly signal: AbortSignal;
}
