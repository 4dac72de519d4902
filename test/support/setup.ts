import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.VRDF_SEED ?? 20261219) });
