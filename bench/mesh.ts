import { bit, mux, reg, toBits, type UInt, uint, vec, when } from 'gatewright';
import { times } from 'gatewright/lib';
import { checksumOf, noise, selfDriven } from './self-driven.js';

/** A ring of irregular arithmetic cells of about ten nodes each, in one flat module. */
export function mesh(nodes: number) {
  return selfDriven(() => {
    const count = Math.ceil(nodes / 10);
    const { seed, isRare } = noise({ seed: uint(16), isRare: vec(bit, 8) }, 1);
    const cells: UInt<16>[] = times(count, (index) => reg(uint(16), { reset: (40503 * index) % 65536 }));
    cells.forEach((cell, index) => {
      const [a, b, c] = [1, 7, 31].map((distance) => cells[(index + distance) % count]);
      const mixed = mux(a.lt(b), a.addWrap(c), b.subWrap(index === 0 ? seed : c)).xor(
        toBits([c.slice(15, 1 + (index % 15)), c.slice(index % 15, 0)]),
      );
      when(index % 4 === 0 ? isRare[index % 8] : true, () => cell.set(mixed.addWrap(index % 251)));
    });
    return checksumOf(times(16, (tap) => cells[Math.floor((tap * count) / 16)]));
  });
}
