#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { type ErrorCode, VrdfError } from '../errors.js';
import { PipeClosed, print } from '../output.js';
import { addAppend } from './append.js';
import { addBuild } from './build.js';
import { addChanges } from './changes.js';
import { addDiff } from './diff.js';
import { addExport } from './export.js';
import { addInfo } from './info.js';
import { addMat } from './mat.js';
import { addMerge } from './merge.js';
import { addSparql } from './sparql.js';
import { addVer } from './ver.js';
import { addVerify } from './verify.js';
import { addVersions } from './versions.js';

const FAILURE = 1;
const BAD_USAGE = 2;
const USAGE_CODES: readonly ErrorCode[] = ['BAD_OPTION', 'BAD_PATTERN', 'BAD_VERSION', 'BAD_QUERY'];

const program = new Command('vrdf')
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError('Add --help to see the usage.')
  .configureOutput({ writeOut: print })
  .exitOverride();
for (const add of [
  addBuild,
  addInfo,
  addVersions,
  addMat,
  addDiff,
  addVer,
  addChanges,
  addSparql,
  addExport,
  addAppend,
  addMerge,
  addVerify,
])
  add(program);

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else if (error instanceof VrdfError) {
    console.error(`vrdf: ${error.message}`);
    process.exitCode = USAGE_CODES.includes(error.code) ? BAD_USAGE : FAILURE;
  } else if (!(error instanceof PipeClosed)) throw error;
});
