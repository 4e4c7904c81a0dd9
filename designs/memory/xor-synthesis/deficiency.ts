// How far a matrix is from passing a pattern through a network at once.
import { type BitMatrix, dot, rank, setBits } from '../../../lib/memory/gf2.js';
import type { NetworkKind } from '../../../lib/memory/networks.js';
import { maskOf, type Pattern } from './patterns.js';

export interface Problem {
  readonly network: NetworkKind;
  readonly patterns: readonly Pattern[];
}

/** A matrix's rows in the order in which they steer the stages. It is its own inverse. */
export function inRoutingOrder(network: NetworkKind, matrix: BitMatrix): BitMatrix {
  return network === 'cube' ? matrix.toReversed() : matrix;
}

/** A pattern's bits in the order in which the stages use up the lane's number. It is its own inverse. */
export function inStageOrder(network: NetworkKind, bits: readonly number[]): readonly number[] {
  return network === 'omega' || network === 'crossbar' ? bits : bits.toReversed();
}

/** After each stage, the bits in which lanes that may have met differ. */
export function consumedBits(network: NetworkKind, { bits }: Pattern): number[] {
  const order = inStageOrder(network, bits);
  return order.map((_, stage) => maskOf(network === 'crossbar' ? order : order.slice(0, stage + 1)));
}

/** A basis of the differences within `mask` that these rows cannot tell apart. */
export function unseparated(rows: BitMatrix, mask: number): number[] {
  let basis = setBits(mask).map((position) => 1 << position);
  for (const row of rows) {
    const seen = basis.find((difference) => dot(row, difference));
    if (seen) basis = basis.filter((each) => each !== seen).map((each) => (dot(row, each) ? each ^ seen : each));
  }
  return basis;
}

/** 0 if the pattern takes one pass from every base. Otherwise it takes at least 2^deficiency. */
export function deficiency(network: NetworkKind, matrix: BitMatrix, pattern: Pattern): number {
  const rows = inRoutingOrder(network, matrix);
  const shortfalls = consumedBits(network, pattern).map(
    (mask, stage) => stage + 1 - rank(rows.slice(0, stage + 1).map((row) => row & mask)),
  );
  return Math.max(...shortfalls);
}

export function costOf({ network, patterns }: Problem, matrix: BitMatrix): number {
  return patterns.reduce((cost, pattern) => cost + pattern.weight * 2 ** deficiency(network, matrix, pattern), 0);
}

/** The cost of a conflict-free matrix. */
export function idealCost({ patterns }: Problem): number {
  return patterns.reduce((cost, { weight }) => cost + weight, 0);
}

export function usedBits({ patterns }: Problem): number {
  return maskOf(patterns.flatMap(({ bits }) => bits));
}

/** Reorders a pattern's lanes so that it crosses the network at once, as it can whenever its banks all differ. */
export function withBestLaneOrder<P extends Pattern>(network: NetworkKind, matrix: BitMatrix, pattern: P): P {
  if (deficiency(network, matrix, pattern) === 0) return pattern;
  const rows = inRoutingOrder(network, matrix);
  const order: number[] = [];
  while (order.length < rows.length) {
    const left = inStageOrder(network, pattern.bits).filter((each) => !order.includes(each));
    const keepsRank = (next: number) =>
      unseparated(rows.slice(0, order.length + 1), maskOf([...order, next])).length === 0;
    order.push(left.find(keepsRank) ?? left[0]);
  }
  return { ...pattern, bits: inStageOrder(network, order) };
}
