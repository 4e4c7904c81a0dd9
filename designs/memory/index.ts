// The parallel memories, and what can be learnt about any address map.
export { arrayLayout, bankLayout } from './analysis/layout.js';
export { proveMap } from './analysis/map-proof.js';
export { sweepStrides } from './analysis/sweep.js';

export { chooseFamily, dynamicSkew } from './dynamic-skew/core.js';
export type { DynamicSkewOptions } from './dynamic-skew/options.js';
