/** The entry of the worker threads. Every stage that touches the data runs here. */

import { type ErrorCode, explainSystemError, VrdfError } from '../../common/errors.js';
import { reorderHistories } from '../branches/stored-order.js';
import { compressPages, prepareDictionary } from '../encode/dictionary-tasks.js';
import { digest } from '../encode/digests-task.js';
import { encodeLayers } from '../encode/layers-task.js';
import { fold } from '../fold/task.js';
import { mergeTerms, renameRun } from '../merge/task.js';
import { growTier } from '../quick/task.js';
import { orderEvents } from '../reread/order-task.js';
import { rereadTerms } from '../reread/terms-task.js';
import { rereadTriples } from '../reread/triples-task.js';
import { labelFile } from '../scan/label-file.js';
import { rankBlankNodes } from '../scan/rank-blank-nodes.js';
import { scan } from '../scan/task.js';
import { unpack } from '../scan/unpacking.js';
import { summarizeArchive } from '../summarize-archive.js';
import { assemble } from '../write/task.js';

const TASKS = {
  summarizeArchive,
  scan,
  unpack,
  rankBlankNodes,
  labelFile,
  rereadTerms,
  rereadTriples,
  orderEvents,
  mergeTerms,
  renameRun,
  fold,
  reorderHistories,
  encodeLayers,
  prepareDictionary,
  compressPages,
  digest,
  assemble,
  growTier,
};

export type Tasks = typeof TASKS;

/** An error loses its class and its code between threads, so expected ones travel as data. */
export type TaskOutcome = { result: unknown } | { code: ErrorCode; message: string };

export interface TaskRequest {
  readonly task: keyof Tasks;
  readonly job: never;
}

export default async function runTask(request: TaskRequest): Promise<TaskOutcome> {
  try {
    return { result: await TASKS[request.task](request.job) };
  } catch (thrown) {
    const error = explainSystemError(thrown);
    if (error instanceof VrdfError) return { code: error.code, message: error.message };
    throw error;
  }
}
