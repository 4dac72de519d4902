#!/usr/bin/env node
/** The entry of the command line: what concerns the process as a whole. */

import { restartIfLimited } from './address-limit.js';
import { runCommand } from './program.js';

const QUERIES = ['mat', 'diff', 'ver', 'sparql'];
const args = process.argv.slice(2);

// A build may be given pipes by their descriptors, which a new process would not have.
if (args[0] !== 'build' && args[0] !== 'append') restartIfLimited();

void runCommand(args).then((status) => {
  // A query has written all its output by now, and need not wait for the engine's compiler to finish.
  if (status === 0 && QUERIES.includes(args[0])) process.exit(0);
  if (status !== 0) process.exitCode = status;
});
