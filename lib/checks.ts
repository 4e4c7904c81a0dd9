// Checks of a generator's arguments, with one wording for all of them.
import { refuse } from '../dsl/index.js';

/** A value as an error message quotes it. */
export function shown(value: unknown): string {
  if (Array.isArray(value) && value.length > 8) return `a list of ${value.length}`;
  if (typeof value !== 'object' && typeof value !== 'string') return String(value);
  try {
    return JSON.stringify(value);
  } catch {
    // It is circular, as a signal is, or holds a bigint.
    return Array.isArray(value) ? `[${value.join(',')}]` : 'an object';
  }
}

export function checkChoice(what: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) refuse(`${what} must be one of ${choices.join(', ')}, not ${shown(value)}.`);
}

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
