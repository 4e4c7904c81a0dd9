// The self-sorting order: where a step finds its operands.
import { lit, select, toBits, type UInt, uint } from '../../../dsl/index.js';
import { digitsOf, reduceTree, times } from '../../../lib/index.js';

/** The sum of the step's digits modulo 4: how far its four words are rotated over the banks. */
export function skewOf(step: UInt): UInt {
  return reduceTree(digitsOf(step, 2), (low, high) => low.addWrap(high));
}

/** The operands' addresses. After stage 0 the step's top digit is dropped, and the operand's number is inserted. */
export function operandAddresses(step: UInt, stage: UInt): UInt[] {
  const digits = digitsOf(step, 2);
  const byStage = (first: UInt, later: (gap: number) => UInt) =>
    select(stage, [first, ...times(digits.length, (index) => later(digits.length - 1 - index))]);
  const constant = (value: number) => lit(uint(step.width), value);
  const main = byStage(step, (gap) => toBits([...digits.slice(0, gap), lit(uint(2), 0), ...digits.slice(gap, -1)]));
  return times(4, (operand) => main.or(byStage(constant(0), (gap) => constant(operand * 4 ** gap))));
}

export function twiddleAddress(step: UInt, stage: UInt): UInt {
  return step.shlWrap(stage.shl(1));
}
