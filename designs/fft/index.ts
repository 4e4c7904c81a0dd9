// The complex FFT processors.
export { fftRadix4Dsp, type FftRadix4DspOptions } from './radix4-dsp/core.js';
