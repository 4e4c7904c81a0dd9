// From the words that a block reads to the words that it writes.
import { circuit, type SInt, sint, uint, vec } from '../../../dsl/index.js';
import { complex, delay } from '../../../lib/index.js';
import { aligningUnit, butterflyWidth, scalingUnit } from './block-floating-point.js';
import { BUTTERFLY_CYCLES, butterflyUnit } from './butterfly.js';
import { cordicScheme } from './cordic.js';
import { EXPONENT_WIDTH, type Settings } from './options.js';
import { LANES, LATENCY } from './plans.js';
import { romPartitionScheme } from './rom-partition.js';
import { ROTATION_CYCLES, type TwiddleScheme } from './twiddle-scheme.js';

export const schemeFor = (settings: Settings): TwiddleScheme =>
  settings.twiddle === 'cordic' ? cordicScheme(settings) : romPartitionScheme(settings);

/** A word stands for `value` times 2^exponent. */
export const wordShape = (width: number) => ({ value: complex(sint(width)), exponent: uint(EXPONENT_WIDTH) });

/** `words` come a cycle after the other inputs, which come with the read. The results come `LATENCY` after it. */
export function datapath(width: number, scheme: TwiddleScheme) {
  const inputs = {
    mode: uint(3),
    active: uint(LANES),
    phases: vec(uint(scheme.phaseWidth), LANES - 1),
    coefficient: uint(scheme.coefficientWidth),
    words: vec(wordShape(width), LANES),
  };
  return circuit('Datapath', inputs, ({ mode, active, phases, coefficient, words }) => {
    const unturned = delay(words[0].value, ROTATION_CYCLES).map((part): SInt => part.extend(width + 1));
    const twiddles = phases.map((phase, index) =>
      scheme.multiplier({ phase, coefficient, value: words[index + 1].value }),
    );
    const exponents = delay(
      words.map(({ exponent }) => exponent),
      ROTATION_CYCLES,
    );
    const aligning = aligningUnit(width)({ values: [unturned, ...twiddles.map(({ rotated }) => rotated)], exponents });
    const butterflies = butterflyUnit(butterflyWidth(width))({
      mode: delay(mode, 1 + ROTATION_CYCLES),
      operands: aligning.aligned,
    });
    const scaling = scalingUnit(width)({
      values: butterflies.results,
      active: delay(active, LATENCY),
      exponent: delay(aligning.exponent, BUTTERFLY_CYCLES),
    });
    return { results: scaling.scaled, exponent: scaling.scaledExponent };
  });
}
