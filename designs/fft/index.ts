// The complex FFT processors: one interface to all of them, and each core with its own ports.
export { fft } from './interface/fft.js';
export type { FftOptions } from './interface/options.js';
export { fftRadix4Dsp, type FftRadix4DspOptions } from './radix4-dsp/core.js';
export { fftRadix4Natural } from './radix4-natural/core.js';
export type { FftRadix4NaturalOptions } from './radix4-natural/options.js';
export { fftRadix8Mixed } from './radix8-mixed/core.js';
export type { FftRadix8MixedOptions } from './radix8-mixed/options.js';
export { fftReducedLogic } from './reduced-logic/core.js';
export type { FftReducedLogicOptions } from './reduced-logic/options.js';
export { fftSplitRadix } from './split-radix/core.js';
export type { FftSplitRadixOptions } from './split-radix/options.js';
export { fftSplitRadixPipelined } from './split-radix-pipelined/core.js';
export type { FftSplitRadixPipelinedOptions } from './split-radix-pipelined/options.js';
