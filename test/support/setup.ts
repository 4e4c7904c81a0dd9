import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.GATEWRIGHT_SEED ?? 20261221), numRuns: 30 });
