// The catalogue: a generator for each design.
export { catalogue } from './catalogue.js';
export type { Claim, Design } from './design.js';
export * from './fft/index.js';
export * from './memory/index.js';
export * from './quaternion/index.js';
