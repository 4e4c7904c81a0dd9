import { checkInteger } from '../dsl/backend.js';

export interface Random {
  /** Uniform in [0, 1). */
  next(): number;
  bits(width: number): bigint;
}

/** A small seeded generator: a Weyl sequence through a 32-bit integer hash. */
export function seededRandom(seed: number): Random {
  checkInteger('a seed', seed, -(2 ** 31), 2 ** 32 - 1);
  const hash = (value: number) => {
    const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  let state = hash(seed);
  const word = () => hash((state = (state + 0x9e3779b9) | 0));
  return {
    next: () => word() / 2 ** 32,
    bits(width) {
      let code = 0n;
      for (let filled = 0; filled < width; filled += 32) code = (code << 32n) | BigInt(word());
      return BigInt.asUintN(width, code);
    },
  };
}
