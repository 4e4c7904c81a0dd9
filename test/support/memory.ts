import { statistics } from 'gatewright';
import { synthesize } from 'gatewright/tools';
import { expect } from 'vitest';

/** The independent model of every memory: a flat array of words that start at zero. */
export class FlatMemory {
  words = new Map();

  constructor(addressWidth) {
    this.size = 2 ** addressWidth;
  }

  addressOf({ base, stride }, index) {
    return (((base + index * stride) % this.size) + this.size) % this.size;
  }

  store(vector, values) {
    values.forEach((value, index) => this.words.set(this.addressOf(vector, index), value));
  }

  load(vector) {
    return Array.from({ length: vector.length }, (_, index) => this.words.get(this.addressOf(vector, index)) ?? 0n);
  }
}

/** After synthesis for 7-series, each of `banks` banks is in block RAM, and the flip-flops are too few to hold one. */
export async function expectBanksInRam(design, banks) {
  const { cells, flipFlops } = await synthesize(design, { target: 'xc7' });
  const largest = Math.max(...statistics(design).memories.map(({ depth, width }) => depth * width));
  expect((cells.RAMB18E1 ?? 0) + (cells.RAMB36E1 ?? 0)).toBeGreaterThanOrEqual(banks);
  expect(flipFlops).toBeLessThan(largest);
}
