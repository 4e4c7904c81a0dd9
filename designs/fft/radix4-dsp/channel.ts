import { bit, circuit, memory, mux, reg, type SInt, sint, uint, vec, when, wire } from '../../../dsl/index.js';
import { type Complex, complex, delay, radix4Butterfly, rescaleComplex, swapLanes, times } from '../../../lib/index.js';
import { firstLayer, secondLayer, swapNetwork } from './butterfly.js';
import { HARMONICS, type Settings, STAGE } from './options.js';
import { rotators } from './rotators.js';
import { exponentOf, safeShift } from './scaling.js';

/** The cycles from accepting a sample to presenting its write. */
export function loadLatency({ window }: Settings): number {
  return window ? 3 : 0;
}

/** `coefficient` comes from a ROM, and so one cycle after its sample. */
function windowed(sample: Complex, coefficient: SInt, { width, twiddleWidth }: Settings) {
  const product = delay(delay(sample).map((part) => part.mul(coefficient)));
  return delay(rescaleComplex(product, { shift: twiddleWidth - 2, width }));
}

/** One channel's four banks and its datapath. Each control input arrives when its pipeline stage needs it. */
export function channel(settings: Settings) {
  const { size, width, twiddleWidth, variant, window, scaling } = settings;
  const word = complex(sint(width));
  const address = uint(Math.log2(size / 4));
  const network = swapNetwork(width);
  const inputs = {
    sample: word,
    coefficient: sint(window ? twiddleWidth : 0),
    startsFrame: bit,
    /** High with an iteration's first read. */
    startsIteration: bit,
    scheduledShift: uint(scaling === 'schedule' ? 2 : 0),
    read: { enable: bit, addresses: vec(address, 4) },
    inputSwap: uint(2),
    /** For `dsp` at the second adder layer, for `mux` at the write. */
    outputSwap: uint(2),
    twiddles: vec(complex(sint(twiddleWidth)), variant === 'mux' ? 3 : 4),
    squares: bit,
    write: { isSample: bit, isResult: bit, enables: vec(bit, 4), addresses: vec(address, 4) },
    binSwap: uint(2),
  };

  return circuit(
    'Channel',
    inputs,
    ({ sample, coefficient, read, inputSwap, outputSwap, twiddles, squares, write, binSwap, ...events }) => {
      const { startsFrame, startsIteration, scheduledShift } = events;
      const bank = times(4, () => memory(word, size / 4, { readDuringWrite: 'forbidden' }));
      const words = bank.map((ram, index) => ram.read(read.addresses[index], { enable: read.enable }));

      const lanes = wire(vec(complex(sint(width + 2)), 4));
      if (variant === 'mux') {
        const inputNetwork = network({ words, select: inputSwap });
        lanes.set(delay(radix4Butterfly(inputNetwork.lanes, delay)));
      } else {
        const first = firstLayer(width)({ words, select: inputSwap });
        const second = secondLayer(width + 1)({ terms: delay(first.terms), select: outputSwap });
        lanes.set(delay(second.lanes));
      }
      const shift = wire(uint(scaling === 'fixed' ? 0 : 2));
      const boost = delay(delay(shift.not(), 1, { enable: startsIteration }), STAGE.rotation - 1);
      const rotated = rotators(settings)({ sums: lanes, boost, twiddles, squares });
      const results =
        variant === 'mux'
          ? network({ words: rotated.words, select: outputSwap }, { name: 'outputNetwork' }).lanes
          : rotated.words;

      const loaded = window && windowed(sample, coefficient, settings);
      const writes = write.enables.map((enable, index) => ({
        enable,
        data: mux(write.isSample, loaded?.value ?? sample, results[index]),
      }));
      writes.forEach(({ enable, data }, index) => bank[index].write(write.addresses[index], data, { enable }));
      shift.set(scaling === 'block' ? safeShift(writes, startsIteration.or(startsFrame)) : scheduledShift);

      const overflow = reg(bit, { reset: 0 });
      const saturates = write.isResult.and(rotated.overflow).or(write.isSample.and(loaded?.overflow ?? 0));
      when(saturates, () => overflow.set(1)).elseWhen(startsFrame, () => overflow.set(0));

      const byLane = swapLanes(words, binSwap);
      return {
        bins: times(4, (harmonic) => byLane[HARMONICS[variant].findIndex((each) => each === harmonic)]),
        overflow,
        exponent: exponentOf(shift, events, settings),
      };
    },
  );
}
