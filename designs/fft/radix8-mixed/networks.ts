// The ways from the sixteen banks to the butterfly's lanes, and back. Each ends in a register.
import { type Bit, mux, select, type UInt } from '../../../dsl/index.js';
import { delay, rotateLanes, taps } from '../../../lib/index.js';
import { exchangeHalves, isInUpperHalf, type Step } from './addresses.js';
import type { Word } from './arithmetic.js';
import type { Frame } from './config.js';
import { LATENCY } from './options.js';

/** `step`, `cycles` later. Only its validity needs a reset. */
export function delayStep({ isValid, ...place }: Step, cycles: number): Step {
  return { isValid: delay(isValid, cycles, { reset: 0 }), ...delay(place, cycles) };
}

/** The step whose results the butterfly shows, given the one that is read. */
export function finishingStep({ isValid, count, buffer }: Step, isRadix8: Bit): Step {
  const validAfter = taps(isValid, LATENCY[8] - 1, { reset: 0 });
  const placeAfter = taps({ count, buffer: buffer.not() }, LATENCY[8] - 1);
  const after = (cycles: number): Step => ({ isValid: validAfter[cycles], ...placeAfter[cycles] });
  return mux(isRadix8, after(LATENCY[8] - 1), after(LATENCY[2] - 1));
}

/** `words` come a cycle after `read`. */
export function operandNetwork(words: Word[], read: Step, laneBanks: UInt[], { isRadix8 }: Frame) {
  const arrived = delay({ laneBanks, buffer: read.buffer, exchanges: read.count.bit(0) });
  const inBuffer = mux(arrived.buffer, words.slice(8), words.slice(0, 8));
  const rotated = arrived.laneBanks.map((bank) => select(bank, inBuffer));
  const halves = exchangeHalves(words, arrived.exchanges);
  return delay({ operands: mux(isRadix8, rotated, halves.slice(8)), plain: halves.slice(0, 8) });
}

export function resultNetwork(
  results: { radix8: Word[]; radix2: Word[] },
  { count }: Step,
  laneBanks: UInt[],
  frame: Frame,
) {
  const rotated = rotateLanes(results.radix8, laneBanks[0], 'up');
  const halves = exchangeHalves(results.radix2, isInUpperHalf(count, frame.lastStep));
  return delay(mux(frame.isRadix8, [...rotated, ...rotated], halves));
}
