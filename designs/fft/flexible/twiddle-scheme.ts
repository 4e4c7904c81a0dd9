import type { Circuit, UInt } from '../../../dsl/index.js';
import type { Complex } from '../../../lib/index.js';

/** The cycles from a twiddle multiplier's `value` to its `rotated`. Its `phase` comes one cycle before the value. */
export const ROTATION_CYCLES = 7;

/**
 * A way to multiply by exp(-2πj t / size). A phase is the exponent t in the form that the scheme wants, and a
 * coefficient is what it must know of the size.
 */
export interface TwiddleScheme {
  readonly phaseWidth: number;
  readonly coefficientWidth: number;
  phaseOf(size: number, exponent: number): number;
  coefficientOf(size: number): number;
  addPhases(a: UInt, b: UInt, coefficient: UInt): UInt;
  /** `rotated` has the scale of `value`, and one more bit. */
  readonly multiplier: Circuit<{ phase: UInt; coefficient: UInt; value: Complex }, { rotated: Complex }>;
}
