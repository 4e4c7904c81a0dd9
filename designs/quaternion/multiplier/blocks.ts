// The small blocks that the schemes share. They are instances, so that statistics can tell their adders apart.
import { type Bit, circuit, lit, type SInt, sint, vec } from '../../../dsl/index.js';
import { toCode } from '../../../lib/fixed-point.js';
import { delay, reduceTree, type Stream } from '../../../lib/index.js';
import type { Matrix } from './algebra.js';

/** A scheme's hardware, and its timing in cycles. */
export interface Datapath {
  readonly latency: number;
  readonly cyclesPerResult: number;
  build(input: Stream<SInt[]>): { valid: Bit; data: SInt[] };
}

/** A datapath that takes a beat in every cycle. */
export function pipelined(latency: number, build: (parts: SInt[]) => SInt[]): Datapath {
  return {
    latency,
    cyclesPerResult: 1,
    build(input) {
      input.ready.set(1);
      return { valid: delay(input.valid, latency, { reset: 0 }), data: build(input.data) };
    },
  };
}

/** Drops `bits` low bits of each part, rounding half up, and keeps `width`. */
export function rounded(exact: SInt[], bits: number, width: number): SInt[] {
  const inputs = { exact: exact.map((part) => part.shape) };
  return circuit('Rounding', inputs, (ports) => ({
    parts: ports.exact.map((part) => part.round(bits, 'halfUp').wrap(width)),
  }))({ exact }).parts;
}

/** Reorders and negates the parts, in `width` bits. A row of zeros gives zero. */
export function permuted(parts: SInt[], matrix: Matrix, width: number): SInt[] {
  const permutation = circuit('SignedPermutation', { given: vec(parts[0].shape, parts.length) }, ({ given }) => ({
    parts: matrix.map((row): SInt => {
      const source = row.findIndex((entry) => entry !== 0);
      if (source < 0) return lit(sint(width), 0);
      return (row[source] < 0 ? given[source].neg() : given[source]).wrap(width);
    }),
  }));
  return permutation({ given: parts }).parts;
}

export function codesOf(matrix: Matrix, fractionBits: number): number[][] {
  return matrix.map((row) => row.map((entry) => toCode(entry, fractionBits)));
}

/** A matrix of constants times a vector, on one multiplier for each entry, rounded once and registered. */
export function multiplied(parts: SInt[], matrix: Matrix, fractionBits: number, width: number): SInt[] {
  const factor = sint(fractionBits + 2);
  const sums = codesOf(matrix, fractionBits).map((row) =>
    reduceTree<SInt>(
      row.map((code, column) => parts[column].mul(lit(factor, code))),
      (a, b) => a.add(b),
    ),
  );
  return delay(rounded(sums, fractionBits, width));
}
