// The processor behind `fft()`: built for one size, with one value per beat.
import { bit, bitsFor, lit, uint } from '../../../dsl/index.js';
import { Complex } from '../../../lib/index.js';
import type { Architecture, CoreBin } from '../interface/architecture.js';
import { EXPONENT_WIDTH, SIZE_WIDTH } from './options.js';
import { SIZES } from './plans.js';
import { fftFlexibleStream, FRAMES_INSIDE } from './stream.js';

export const FLEXIBLE: Architecture = {
  format: 'fixed',
  sizes: SIZES,
  widths: [12, 16],
  scalings: ['fixed'],
  framesInside: FRAMES_INSIDE,
  coreOptions: ['twiddle', 'angleWidth', 'plans'],
  transform({ size, width, coreOptions }) {
    // The CORDIC's angles are too coarse for the last bits of 16.
    const design = fftFlexibleStream({ sizes: [size], width, lanes: 1, twiddle: 'rom-partition', ...coreOptions });
    const shift = bitsFor(size);
    return (samples) => {
      const beats = samples.map(({ re, im }) => ({
        values: [new Complex(re, im)],
        size: lit(uint(SIZE_WIDTH), size),
        inverse: lit(bit, 0),
        shift: lit(uint(EXPONENT_WIDTH), shift),
      }));
      const { bins } = design({ samples: beats }, { name: 'core' });
      return bins.map(({ values: [value], overflow, last }): CoreBin => ({
        value,
        exponent: lit(uint(EXPONENT_WIDTH), shift),
        overflow,
        last,
      }));
    };
  },
};
