import { bit, bitsFor, circuit, reg, uint, when } from '../../../dsl/index.js';
import { stream } from '../../../lib/index.js';

/** Finds a stride's family by shifting it right until a 1 drops out. It stops at `largestFamily`, which also ends stride 0. */
export function factoriser(addressWidth: number, largestFamily: number) {
  return circuit('Factoriser', { stride: stream(uint(addressWidth)) }, ({ stride }) => {
    const remaining = reg(uint(addressWidth));
    const family = reg(uint(bitsFor(largestFamily + 1)));
    const isShifting = reg(bit, { reset: 0 });
    const isFound = isShifting.and(remaining.bit(0).or(family.eq(largestFamily)));
    stride.ready.set(isShifting.not());
    when(isShifting, () => {
      remaining.set(remaining.shr(1).extend(addressWidth));
      family.set(family.addWrap(1));
      isShifting.set(isFound.not());
    }).elseWhen(stride.valid, () => {
      remaining.set(stride.data);
      family.set(0);
      isShifting.set(1);
    });
    return { isShifting, isFound, family };
  });
}
