import fc from 'fast-check';
import { runs, SEED } from './runs.js';

fc.configureGlobal({ seed: SEED, numRuns: runs(800) });

// Reading these certificates doubles the start of every Node that a test runs, and none uses TLS.
delete process.env.NODE_EXTRA_CA_CERTS;
