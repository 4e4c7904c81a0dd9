// A complex multiplier of shifts and adds, whose constant is chosen at run time from a few.
import { circuit, lit, select, type SInt, sint, uint } from '../../../dsl/index.js';
import { toCode } from '../../../lib/fixed-point.js';
import { Complex, complex, reduceTree, times } from '../../../lib/index.js';

const FRACTION = 14;

export interface Constant {
  readonly re: number;
  readonly im: number;
}

/** The fewest signed powers of two that add up to `code`. */
function signedDigits(code: number, shift = 0): { shift: number; isNegative: boolean }[] {
  if (code === 0) return [];
  const digit = code % 2 === 0 ? 0 : 2 - (code & 3);
  const higher = signedDigits((code - digit) / 2, shift + 1);
  return digit === 0 ? higher : [{ shift, isNegative: digit < 0 }, ...higher];
}

/** `value` times `constants[mode]`, rounded half up. All the constants share one tree of adders. Combinational. */
export function constantMultiplier(width: number, constants: readonly Constant[]) {
  const sumWidth = width + FRACTION;
  return circuit('ConstantMultiplier', { mode: uint(3), value: complex(sint(width)) }, ({ mode, value }) => {
    const termsOf = (part: SInt, factor: number) =>
      signedDigits(toCode(factor, FRACTION)).map(({ shift, isNegative }) => {
        const shifted: SInt = part.extend(sumWidth).shlWrap(shift);
        return { isNegative, operand: isNegative ? shifted.not() : shifted };
      });
    const sum = (byMode: ReturnType<typeof termsOf>[]): SInt => {
      const count = Math.max(...byMode.map((terms) => terms.length));
      const operands = times(count, (index) =>
        select(
          mode,
          byMode.map((terms) => terms[index]?.operand ?? 0),
        ),
      );
      // One constant rounds, and adds the 1 that each inverted operand lacks of being negated.
      const offsets = byMode.map((terms) => 2 ** (FRACTION - 1) + terms.filter(({ isNegative }) => isNegative).length);
      const offset = select(
        mode,
        offsets.map((each): SInt => lit(sint(sumWidth), each)),
      );
      return reduceTree([...operands, offset], (a, b) => a.addWrap(b)).shr(FRACTION);
    };
    const re = sum(constants.map((by) => [...termsOf(value.re, by.re), ...termsOf(value.im, -by.im)]));
    const im = sum(constants.map((by) => [...termsOf(value.re, by.im), ...termsOf(value.im, by.re)]));
    return { product: new Complex(re, im) };
  });
}
