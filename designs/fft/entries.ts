import type { Design } from '../design.js';
import { fftRadix4DspEntry } from './radix4-dsp/entry.js';

export const complexFftEntries: readonly Design[] = [fftRadix4DspEntry];
