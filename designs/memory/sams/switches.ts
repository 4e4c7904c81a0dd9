import { circuit, type UInt, uint, vec } from '../../../dsl/index.js';
import { rotateLanes, swapLanes, times } from '../../../lib/index.js';
import type { Settings } from './options.js';

/** Enough for consecutive words: a rotator, then an XOR permutation for each half of the banks. */
export function unitStrideSwitch({ banks, bankBits, dataWidth, map }: Settings) {
  const ports = { words: vec(uint(dataWidth), banks), lowBase: uint(2 * bankBits) };
  return circuit('UnitStrideSwitch', ports, ({ words, lowBase }) => {
    const rotated = rotateLanes(words, lowBase.wrap(bankBits), 'up');
    if (map === 'interleaved') return { switched: rotated };
    const half = banks / 2;
    const firstGroup: UInt = lowBase.shr(bankBits);
    const switched = [0, 1].flatMap((topBankBit) => {
      const lowRow = firstGroup.addWrap(firstGroup.bit(0).xor(topBankBit)).shr(1);
      const byOffset = [rotated.slice(0, half), rotated.slice(half)].map((some) => swapLanes(some, lowRow));
      return times(half, (bank) => byOffset.map((some) => some[bank])).flat();
    });
    return { switched };
  });
}
