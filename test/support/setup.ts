import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.VRDF_SEED ?? 20261219) });

// Reading these certificates doubles the start of every Node that a test runs, and none uses TLS.
delete process.env.NODE_EXTRA_CA_CERTS;
