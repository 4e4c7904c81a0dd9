// The flags that commands share, and parsers for the values of flags.
import { InvalidArgumentError, Option } from 'commander';
import { show } from '../dsl/backend.js';
import { GatewrightError } from '../dsl/index.js';
import { TARGETS } from '../tools/targets.js';
import { suggestion } from './suggestions.js';

export const OUTPUT_FLAG = ['-o, --output <file>', 'write to a file, not to standard output'] as const;
export const JSON_FLAG = ['--json', 'print JSON'] as const;
export const PLOT_FLAG = ['--plot <file.svg>', 'also plot the results'] as const;

export function choiceFlag(flag: string, description: string, choices: readonly string[]): Option {
  return new Option(flag, description).choices(choices).argParser((text) => {
    if (choices.includes(text)) return text;
    throw new InvalidArgumentError(`It must be one of ${choices.join(', ')}.${suggestion(text, choices)}`);
  });
}

export const targetFlag = (description: string) => choiceFlag('--target <family>', description, Object.keys(TARGETS));

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function positiveWholeNumber(text: string): number {
  if (wholeNumber(text) === 0) throw new InvalidArgumentError('It must be at least 1.');
  return Number(text);
}

export function decimalNumber(text: string): number {
  if (!/^-?\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError('It must be a number, such as 60 or 72.5.');
  return Number(text);
}

export function cycleRange(text: string): [number, number] {
  const match = /^(\d+)(?:-|:|\.\.)(\d+)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write it as FIRST-LAST, such as 100-140.');
  return [Number(match[1]), Number(match[2])];
}

export function columnNames(text: string): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.some((name) => !/^[\p{L}_]/u.test(name)))
    throw new InvalidArgumentError('Give a name for each column, such as time,re,im; `skip` leaves one out.');
  return names;
}

export const collect = (value: string, earlier: string[] = []) => [...earlier, value];

function optionValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.includes(',') ? text.split(',').map(optionValue) : text;
  }
}

function withOption(options: unknown, [key, ...inner]: readonly string[], value: unknown): Record<string, unknown> {
  const earlier = (typeof options === 'object' ? { ...options } : {}) as Record<string, unknown>;
  return { ...earlier, [key]: inner.length > 0 ? withOption(earlier[key], inner, value) : value };
}

/** Parses `-p key=value`: JSON where it is JSON, a list where it has commas, and otherwise text. `a.b` is b within a. */
export function parseOptions(assignments: readonly string[] = []): Record<string, unknown> {
  return assignments.reduce<Record<string, unknown>>((options, assignment) => {
    const [, key, value] = /^([^=]+)=(.+)$/s.exec(assignment) ?? [];
    if (!key) throw new GatewrightError(`-p takes key=value, not ${show(assignment)}.`);
    return withOption(options, key.split('.'), optionValue(value));
  }, {});
}
