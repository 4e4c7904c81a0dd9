import { bit, circuit, connect, sint, vec, wire } from '../../../dsl/index.js';
import { complex, stream, streamOf } from '../../../lib/index.js';
import { frameBuffers, MACHINES } from './buffers.js';
import { reversalMachine, twoPointMachine } from './finishing-machines.js';
import { lMachine } from './l-machine.js';
import { machineInputs } from './machine.js';
import { type FftSplitRadixPipelinedOptions, settingsFor } from './options.js';
import { captureMachine, configShape, outputMachine } from './port-machines.js';

/**
 * A split-radix FFT and inverse whose length and direction change from frame to frame. Five machines each work on
 * another frame. The forward transform is not scaled, and the inverse is divided by the size.
 */
export function fftSplitRadixPipelined(options: FftSplitRadixPipelinedOptions = {}) {
  const settings = settingsFor(options);
  return circuit(
    'FftSplitRadixPipelined',
    {
      /** 2^`log2Size` beats make a frame. */
      samples: stream(complex(sint(settings.wordWidth))),
      /** Taken with a frame's first sample. `realInput` zeroes each `im`. */
      config: configShape,
    },
    ({ samples, config }) => {
      const view = wire(vec(machineInputs(settings), MACHINES));
      const { inverse, ready } = wire({ inverse: bit, ready: bit });
      const { isActive } = view[0];
      const capture = captureMachine(settings)({ isActive, valid: samples.valid, sample: samples.data, config });
      const lShaped = lMachine(settings)(view[1]);
      const twoPoint = twoPointMachine(settings)(view[2]);
      const reversal = reversalMachine(settings)(view[3]);
      const unload = outputMachine(settings)({ ...view[4], inverse, ready });

      const descriptor = { log2Size: capture.frame.log2Size, inverse: capture.frame.inverse };
      const served = frameBuffers(settings, [capture, lShaped, twoPoint, reversal, unload], descriptor);
      served.forEach(({ isActive, frame, words }, index) =>
        connect(view[index], { isActive, log2Size: frame.log2Size, words }),
      );
      inverse.set(served[4].frame.inverse);

      const bins = streamOf(unload.valid, { value: unload.value, last: unload.last, overflow: served[4].overflow });
      ready.set(bins.ready);
      samples.ready.set(capture.ready);
      return {
        /** In natural order. */
        bins,
        /** High while a frame's first sample is offered with an illegal size. The sample waits for a legal one. */
        error: capture.error,
      };
    },
  );
}
