// The lifting ladder. Its inverse subtracts the very values that it added, so rounding loses nothing.
import type { SInt } from '../../../dsl/index.js';
import { delay } from '../../../lib/index.js';
import { transpose } from './algebra.js';
import { type Datapath, permuted, pipelined } from './blocks.js';
import type { Ladder } from './lifting-plans.js';
import type { Settings } from './options.js';

/** A 2 x 2 product, rounded to whole codes, `latency` cycles later. */
export interface LiftingUnit {
  readonly latency: number;
  build(pair: SInt[]): SInt[];
}

export function lifting({ pre, units, post }: Ladder<LiftingUnit>, { direction, resultWidth }: Settings): Datapath {
  const isInverse = direction === 'inverse';
  const [first, last] = isInverse ? [transpose(post), transpose(pre)] : [pre, post];
  const latency = units.reduce((total, unit) => total + unit.latency + 1, 0);

  return pipelined(latency, (parts) => {
    const entered = permuted(parts, first, resultWidth);
    let [lifted, source] = [entered.slice(0, 2), entered.slice(2)];
    for (const unit of isInverse ? units.toReversed() : units) {
      const amounts = unit.build(source);
      const sums = delay(lifted, unit.latency).map((part, index) =>
        isInverse ? part.subWrap(amounts[index]) : part.addWrap(amounts[index]),
      );
      [lifted, source] = [delay(source, unit.latency + 1), delay(sums)];
    }
    // The halves change roles after each of the three steps.
    return permuted([...source, ...lifted], last, resultWidth);
  });
}
