// The FFT processors: one interface for complex samples, one for real ones, and each core with its own ports.
export { fft } from './interface/fft.js';
export type { FftOptions } from './interface/options.js';
export { chooseFft, type ChooseFftOptions, type FftChoice } from './choose/choose.js';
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
export { fftFlexible } from './flexible/core.js';
export type { FftFlexibleOptions } from './flexible/options.js';
export { fftFlexibleStream } from './flexible/stream.js';

export { realFft, type RealFftOptions } from './interface/real-fft.js';
export { fftReal } from './real/core.js';
export type { FftRealOptions } from './real/options.js';
export { fftRealContinuous } from './real-continuous/core.js';
export type { FftRealContinuousOptions } from './real-continuous/options.js';
