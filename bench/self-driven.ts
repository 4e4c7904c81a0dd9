// Wraps a design so that it feeds itself live data and sums its outputs. Every simulator then only has to clock it.
import {
  cat,
  circuit,
  type CircuitOptions,
  fromBits,
  reg,
  type Shape,
  type SignalOf,
  toBits,
  type UInt,
  uint,
  widthOf,
} from 'gatewright';
import { digitsOf, reduceTree, times } from 'gatewright/lib';

const PRIME = 0x9e3779b97f4a7c15n;

/** Fresh pseudo-random values of any shape in every cycle, from xorshift registers in the current domain. */
export function noise<S extends Shape>(shape: S, seed: number): SignalOf<S> {
  const width = widthOf(shape);
  const words = times(Math.ceil(width / 64), (index) => {
    const state = reg(uint(64), { reset: BigInt.asUintN(64, PRIME * BigInt(1000 * seed + index + 1)) });
    const once = state.xor(state.shlWrap(13));
    const twice = once.xor(once.shr(7).extend(64));
    state.set(twice.xor(twice.shlWrap(17)));
    return state;
  });
  return fromBits(shape, toBits(words).wrap(width));
}

/** A running checksum of `value`, in the current domain. */
export function checksumOf(value: object): UInt<32> {
  const bits = toBits(value);
  const folded = reduceTree(digitsOf(bits.extend(64 * Math.ceil(bits.width / 64)), 64), (a, b) => a.xor(b));
  const sum = reg(uint(32), { reset: 0 });
  sum.set(cat(sum.slice(30, 0), sum.bit(31)).addWrap(folded.slice(63, 32).xor(folded.slice(31, 0))));
  return sum;
}

export function selfDriven(body: () => UInt<32>, options?: CircuitOptions) {
  return circuit('Bench', {}, () => ({ checksum: body() }), options);
}
