// Permutations of a vector's lanes, chosen at run time. Each is one layer of two-way multiplexers per select bit.
import { type Bit, mux, named, refuse, type UInt } from '../dsl/index.js';

function inLayers<T extends object>(
  lanes: readonly T[],
  select: UInt,
  source: (lane: number, step: number) => number,
): T[] {
  const nextLayer = (layer: readonly T[], isSet: Bit, position: number) =>
    layer.map((kept, lane) => mux(isSet, layer[source(lane, position)], kept));
  return named(select.bits().reduce(nextLayer, [...lanes]));
}

/** Lane `k` of the result is lane `k xor select`. Combinational. Cost: n log2(n) word multiplexers. */
export function swapLanes<T extends object>(lanes: readonly T[], select: UInt): T[] {
  if (lanes.length % 2 ** select.width !== 0) {
    refuse(
      `a ${select.width}-bit select swaps lanes in groups of ${2 ** select.width}, but there are ${lanes.length}.`,
    );
  }
  return inLayers(lanes, select, (lane, position) => lane ^ (1 << position));
}

/**
 * Rotates any number of lanes. Going `down`, lane `k` of the result is lane `(k + amount) mod n`; `up` is the inverse.
 * Combinational. Cost: n word multiplexers per bit of `amount`.
 */
export function rotateLanes<T extends object>(lanes: readonly T[], amount: UInt, direction: 'up' | 'down'): T[] {
  if (direction !== 'up' && direction !== 'down') refuse(`lanes rotate 'up' or 'down', not ${String(direction)}.`);
  const count = lanes.length;
  return inLayers(lanes, amount, (lane, position) => {
    const step = Number(2n ** BigInt(position) % BigInt(count));
    return (lane + (direction === 'down' ? step : count - step)) % count;
  });
}
