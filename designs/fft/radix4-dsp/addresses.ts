// Where the data lies. Every address is counter bits, inverted or rotated: there is no adder and no table of addresses.
import { cat, lit, select, toBits, type UInt, uint } from '../../../dsl/index.js';
import { digitsOf, times } from '../../../lib/index.js';
import { HARMONICS, type Settings } from './options.js';

/** Xors the step's lowest `iteration` digits with the bank's number, and rotates them to the top. */
export function bankAddress(step: UInt, iteration: UInt, bank: number): UInt {
  const digits = digitsOf(step, 2);
  const inIteration = (turned: number) =>
    toBits([...digits.slice(turned), ...digits.slice(0, turned).map((digit) => digit.xor(bank))]);
  return select(iteration, times(digits.length + 1, inIteration));
}

/** The four addresses that hold bins `4 beat` to `4 beat + 3`, and the swap that their banks' order needs. */
export function binPlaces(beat: UInt, variant: Settings['variant']): { addresses: UInt[]; swap: UInt } {
  const laneOf = times(4, (harmonic) =>
    lit(
      uint(2),
      HARMONICS[variant].findIndex((each) => each === harmonic),
    ),
  );
  const lanes = digitsOf(beat, 2).map((digit) => (variant === 'mux' ? digit : select(digit, laneOf)));
  const swap = lanes[lanes.length - 1];
  return { addresses: times(4, (bank) => cat(swap, ...lanes.slice(0, -1).map((lane) => lane.xor(bank)))), swap };
}
