// Checks of a generator's arguments, with one wording for all of them.
import { refuse } from '../dsl/index.js';

const shown = (value: unknown) => (typeof value === 'string' ? JSON.stringify(value) : String(value));

export function checkRange(what: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    refuse(`${what} must be a whole number from ${least} to ${most}, not ${shown(value)}.`);
  }
}

export function isPowerOfTwo(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 1 && 2 ** Math.round(Math.log2(value)) === value;
}

export function checkPowerOfTwo(what: string, value: number, least: number, most: number): void {
  if (!isPowerOfTwo(value) || value < least || value > most) {
    refuse(`${what} must be a power of two from ${least} to ${most}, not ${shown(value)}.`);
  }
}

/** Catches mistyped options, which would otherwise be ignored in silence. */
export function checkOptionNames(what: string, options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null)
    refuse(`${what} takes an object of options, not ${shown(options)}.`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) refuse(`${what} has no option \`${unknown}\`.`, `Its options are ${known.join(', ')}.`);
}
