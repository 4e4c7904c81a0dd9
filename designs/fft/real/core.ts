import type { Bit, Circuit, SInt } from '../../../dsl/index.js';
import type { Complex, Stream } from '../../../lib/index.js';
import { chainCore } from './chain.js';
import { type FftRealOptions, settingsFor } from './options.js';
import { blockPort, type IndexedBin, serialPort } from './ports.js';
import { singleCore } from './single.js';

type FftReal<Options> = Options extends { io: 'block' } | { engines: number }
  ? Circuit<{ samples: Stream<SInt[]> }, { bins: Stream<{ values: IndexedBin[]; last: Bit }> }>
  : Circuit<{ samples: Stream<SInt> }, { bins: Stream<{ value: Complex; last: Bit }> }>;

/** An in-place FFT of real samples in `size` real words. Its bins are the transform times 2/size. */
export function fftReal<const Options extends FftRealOptions = Record<never, never>>(
  options?: Options,
): FftReal<Options>;
export function fftReal(options: FftRealOptions = {}): unknown {
  const settings = settingsFor(options);
  if (settings.engines !== undefined) return chainCore(settings, settings.engines);
  return singleCore<object>(settings, settings.io === 'block' ? blockPort(settings) : serialPort(settings));
}
