// The constants of each scheme, for the side that is asked for.
import { refuse } from '../../../dsl/index.js';
import { conjugate, diagonal, distance, leftMatrix, type Matrix, product, rightMatrix } from './algebra.js';
import { type CordicPlan, planMatrix, quaternionPlan } from './cordic-plans.js';
import { cordicLadder, type Ladder, ladderMatrix, multiplierLadder } from './lifting-plans.js';
import type { Settings } from './options.js';
import { TABLE_2, TABLE_4 } from './paper-tables.js';

export function exactMatrix({ coefficient, side }: Pick<Settings, 'coefficient' | 'side'>): Matrix {
  return (side === 'left' ? leftMatrix : rightMatrix)(coefficient);
}

/** Plans multiply on the left. On the right, x q is the conjugate of conj(q) conj(x). */
function forSide<Plan extends { pre: Matrix; post: Matrix }>(
  { coefficient, side }: Settings,
  planFor: (q: readonly number[]) => Plan,
): Plan {
  if (side === 'left') return planFor(coefficient);
  const plan = planFor(conjugate(coefficient));
  const conjugation = diagonal(1, -1, -1, -1);
  return { ...plan, pre: product(plan.pre, conjugation), post: product(conjugation, plan.post) };
}

function checkError(realised: Matrix, settings: Settings): void {
  const error = distance(realised, exactMatrix(settings));
  if (error <= settings.tolerance) return;
  refuse(
    `the CORDIC's matrix is off by ${error.toExponential(2)}, which is more than the tolerance of ${settings.tolerance}.`,
    settings.table === 'search'
      ? 'Raise `tolerance`, or choose other `rotations`.'
      : 'A table holds for one coefficient and side only.',
  );
}

export function cordicPlanFor(settings: Settings): CordicPlan {
  const { table, rotations, tolerance } = settings;
  const plan = forSide(settings, (q) =>
    table === 'search' ? quaternionPlan(q, rotations, tolerance) : table === 'paper' ? TABLE_2 : (table as CordicPlan),
  );
  checkError(planMatrix(plan), settings);
  return plan;
}

export function cordicLadderFor(settings: Settings): Ladder<CordicPlan> {
  const { table, tolerance } = settings;
  const ladder = forSide(settings, (q) =>
    table === 'search' ? cordicLadder(q, tolerance) : table === 'paper' ? TABLE_4 : (table as Ladder<CordicPlan>),
  );
  checkError(ladderMatrix({ ...ladder, units: ladder.units.map(planMatrix) }), settings);
  return ladder;
}

export function multiplierLadderFor(settings: Settings): Ladder<Matrix> {
  return forSide(settings, multiplierLadder);
}
