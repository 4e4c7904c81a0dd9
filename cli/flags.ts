// Parsers for the values of flags.
import { InvalidArgumentError } from 'commander';

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function cycleRange(text: string): [number, number] {
  const match = /^(\d+)(?:-|:|\.\.)(\d+)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write it as FIRST-LAST, such as 100-140.');
  return [Number(match[1]), Number(match[2])];
}

export const collect = (value: string, earlier: string[] = []) => [...earlier, value];
