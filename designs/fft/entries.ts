import type { Design } from '../design.js';
import { fftFlexibleEntry } from './flexible/entry.js';
import { fftRadix4DspEntry } from './radix4-dsp/entry.js';
import { fftRadix4NaturalEntry } from './radix4-natural/entry.js';
import { fftRadix8MixedEntry } from './radix8-mixed/entry.js';
import { fftRealContinuousEntry } from './real-continuous/entry.js';
import { fftRealEntry } from './real/entry.js';
import { fftReducedLogicEntry } from './reduced-logic/entry.js';
import { fftSplitRadixPipelinedEntry } from './split-radix-pipelined/entry.js';
import { fftSplitRadixEntry } from './split-radix/entry.js';

export const fftEntries: readonly Design[] = [
  fftRadix4DspEntry,
  fftRadix4NaturalEntry,
  fftReducedLogicEntry,
  fftSplitRadixEntry,
  fftSplitRadixPipelinedEntry,
  fftRadix8MixedEntry,
  fftRealEntry,
  fftRealContinuousEntry,
  fftFlexibleEntry,
];
