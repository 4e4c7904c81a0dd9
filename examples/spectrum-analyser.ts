// A four-channel spectrum analyser: filter, decimate by 8, window, transform and square.
import { bit, circuit, fixed, toBits, vec } from 'gatewright';
import { fftRadix4Dsp } from 'gatewright/designs';
import { complex, counter, stream, times } from 'gatewright/lib';
import { filtered } from './fir.js';

const CHANNELS = 4;
const DECIMATION = 8;

/** A raised cosine with a gain of 1. */
const LOW_PASS = times(15, (tap) => (1 - Math.cos((Math.PI * (tap + 1)) / 8)) / 16);

export function spectrumAnalyser({ size = 4096, width = 24, coefficients = LOW_PASS } = {}) {
  const core = fftRadix4Dsp({ size, width, channels: CHANNELS, window: 'hann' });
  const sample = complex(fixed(width, width - 1));

  return circuit('SpectrumAnalyser', { enable: bit, samples: stream(vec(sample, CHANNELS)) }, ({ enable, samples }) => {
    const phase = counter(DECIMATION, { enable: samples.fire() });
    const decimated = samples
      .map((channels) =>
        channels.map((value) => value.map((part) => filtered(part, coefficients, samples.fire()).asSInt())),
      )
      .filter(() => phase.isLast)
      .stage();
    const { bins, overflow } = core({ enable, samples: decimated, power: 1 });
    return {
      /** Beat t holds the power in bins 4t to 4t + 3 of each channel. */
      spectrum: bins.map(({ values, last }) => ({
        power: values.map((channel) => channel.map((bin) => toBits(bin))),
        last,
      })),
      overflow,
    };
  });
}
