// Serving a vector in several passes when its lanes conflict, and gathering the passes into one answer.
import {
  type Bit,
  bit,
  bitsFor,
  mux,
  reg,
  shapeOf,
  toBits,
  type UInt,
  uint,
  vec,
  when,
  wire,
} from '../../dsl/index.js';
import { delay } from '../delay.js';

/** One cycle's part of a request. */
export interface Pass {
  readonly valid: Bit;
  readonly isLast: Bit;
  /** The lanes that read a word in it. */
  readonly loads: readonly Bit[];
}

/**
 * Offers the `wanted` lanes of a request, which must hold still until `isLast`, and offers again those that were not
 * served. Set `served`. `passes` counts up to and including this pass, and is 0 if no lane is wanted.
 */
export function inPasses(valid: Bit, wanted: readonly Bit[]) {
  const lanes = vec(bit, wanted.length);
  const served = wire(lanes);
  const finished = reg(lanes, { reset: 0 });
  const earlierPasses = reg(uint(bitsFor(wanted.length + 1)), { reset: 0 });
  const pending = wanted.map((isWanted, lane) => valid.and(isWanted).and(finished[lane].not()));
  const isLast = toBits(pending).and(toBits(served).not()).any().not();
  const passes: UInt = earlierPasses.addWrap(toBits(pending).any());
  finished.set(finished.map((isFinished, lane) => isFinished.or(served[lane]).and(isLast.not())));
  earlierPasses.set(mux(isLast, 0, passes));
  return { pending, served, isLast, passes };
}

/** Merges the words of a request's passes. `valid` follows its last pass by a cycle; lanes that read nothing are 0. */
export function collect({ valid, isLast, loads }: Pass, words: readonly UInt[]): { valid: Bit; data: UInt[] } {
  const isFirst = delay(isLast, 1, { enable: valid, reset: 1 });
  const data = reg(shapeOf([...words]));
  when(valid, () =>
    words.forEach((word, lane) => when(loads[lane].or(isFirst), () => data[lane].set(mux(loads[lane], word, 0)))),
  );
  return { valid: delay(valid.and(isLast), 1, { reset: 0 }), data: [...data] };
}
