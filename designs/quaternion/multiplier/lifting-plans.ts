// Cuts a quaternion's matrix into three lifting steps, each of which can be undone exactly.
import { times } from '../../../lib/index.js';
import {
  distance,
  identity,
  leftMatrix,
  type Matrix,
  plus,
  product,
  type Quaternion,
  rightMatrix,
  scale,
  transpose,
} from './algebra.js';
import { type CordicPlan, planePlan, stepsOf } from './cordic-plans.js';

/** With (a, b) the two halves of `pre` x: a += units[0] b, b += units[1] a, a += units[2] b, and then `post`. */
export interface Ladder<Unit> {
  readonly pre: Matrix;
  readonly units: readonly Unit[];
  readonly post: Matrix;
}

/** One of the 24 reorderings of a quaternion whose matrix can stand in for its own. */
export interface Variant {
  /** As in the paper's Table 3, from 1. */
  readonly row: number;
  /** In the order in which they act: H, G, F. */
  readonly units: readonly Matrix[];
  /** Whether no unit has a gain above 1. */
  readonly isUsable: boolean;
}

const ORDERS = ['2134', '3214', '4231', '1324', '1432', '4312', '1234', '2314', '2431', '3124', '4132', '3412'];
const ROUNDING_ERROR = 1e-12;

function variantMatrix(q: Quaternion, row: number): Matrix {
  const order = (row - 1) % 12;
  const reordered = [...ORDERS[order]].map((digit) => (row > 12 ? -1 : 1) * q[Number(digit) - 1]);
  // The first six orders are odd permutations, which turn a left multiplication into a right one.
  return order < 6 ? rightMatrix(reordered) : leftMatrix(reordered);
}

export function surveyVariants(q: Quaternion): Variant[] {
  return times(24, (index) => {
    const matrix = variantMatrix(q, index + 1);
    const block = (down: number, across: number) =>
      matrix.slice(down, down + 2).map((row) => row.slice(across, across + 2));
    const lessOne = (at: number) => plus(block(at, at), scale(identity(2), -1));
    const [[first], [second], [third], [fourth]] = matrix;
    const squaredGain = third ** 2 + fourth ** 2;
    const inverse = scale(transpose(block(2, 0)), 1 / squaredGain);
    const units = [product(inverse, lessOne(2)), block(2, 0), product(lessOne(0), inverse)];
    return {
      row: index + 1,
      units,
      isUsable: squaredGain > 1e-6 && first ** 2 + second ** 2 <= first + ROUNDING_ERROR,
    };
  });
}

/** They depend on the row alone, so any quaternion with four different magnitudes reveals them. */
function permutationsFor(row: number): Pick<Ladder<never>, 'pre' | 'post'> {
  const probe = [1, 2, 3, 4].map((part) => part / Math.sqrt(30));
  const orders = times(256, (code) => times(4, (digit) => (code >> (6 - 2 * digit)) & 3)).filter(
    (order) => new Set(order).size === 4,
  );
  for (const order of orders) {
    for (let negated = 0; negated < 16; negated++) {
      const pre = order.map((source, output) =>
        times(4, (input) => (input === source ? 1 - 2 * ((negated >> output) & 1) : 0)),
      );
      const implied = product(leftMatrix(probe), transpose(pre), transpose(variantMatrix(probe, row)));
      const post = implied.map((entries) => entries.map(Math.round));
      if (distance(implied, post) < 1e-9) return { pre, post };
    }
  }
  throw new Error(`row ${row} has no permutations`);
}

/** The first usable variant. Every unit quaternion has one. */
export function multiplierLadder(q: Quaternion): Ladder<Matrix> {
  const [{ row, units }] = surveyVariants(q).filter((variant) => variant.isUsable);
  return { ...permutationsFor(row), units };
}

const countSteps = (units: readonly CordicPlan[]): number => units.flatMap(stepsOf).length;

/** The usable variant whose three CORDICs have the fewest steps. */
export function cordicLadder(q: Quaternion, tolerance: number): Ladder<CordicPlan> {
  const candidates = surveyVariants(q)
    .filter((variant) => variant.isUsable)
    .map(({ row, units }) => ({ row, units: units.map((unit) => planePlan(unit, tolerance / 3)) }));
  const { row, units } = candidates.reduce((best, each) =>
    countSteps(each.units) < countSteps(best.units) ? each : best,
  );
  return { ...permutationsFor(row), units };
}

export function ladderMatrix({ pre, units, post }: Ladder<Matrix>): Matrix {
  const steps = units.map((unit, index) => {
    const [down, across] = index === 1 ? [2, 0] : [0, 2];
    return identity(4).map((entries, row) =>
      entries.map((entry, column) => entry + (unit[row - down]?.[column - across] ?? 0)),
    );
  });
  return product(post, ...steps.reverse(), pre);
}
