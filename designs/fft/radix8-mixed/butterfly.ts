import { bit, circuit, mux, vec } from '../../../dsl/index.js';
import { delay, times } from '../../../lib/index.js';
import { complexProduct, eighthTurn, sumAndDifference, timesMinusJ, type Word, word } from './arithmetic.js';
import { PRODUCT_LATENCY } from './options.js';

const layerOf = (pairs: Word[][]) => pairs.map(([a, b]) => sumAndDifference({ a, b }));

/**
 * One radix-8 butterfly, or eight of radix 2, on the same multipliers and adders. `operands` are multiplied by the
 * twiddles; radix 2 adds them to `plain`, in the first and the third adder layer side by side.
 */
export const butterfly = circuit(
  'Butterfly',
  { isRadix8: bit, operands: vec(word, 8), twiddles: vec(word, 8), plain: vec(word, 8) },
  ({ isRadix8, operands, twiddles, plain }) => {
    const products = operands.map((a, lane) => complexProduct({ a, b: twiddles[lane] }));
    const pairs = delay(plain, PRODUCT_LATENCY).map((upper, lane) => [upper, products[lane]]);

    const first = layerOf(times(4, (lane) => mux(isRadix8, [products[lane], products[lane + 4]], pairs[lane])));
    const [even, odd] = times(2, (half) => {
      const [low, high] = [first[half], first[half + 2]];
      const second = layerOf([
        [low.sum, high.sum],
        [low.difference, timesMinusJ(high.difference)],
      ]);
      return [second[0].sum, second[1].sum, second[0].difference, second[1].difference];
    });
    const waiting = delay({ even, odd: [odd[0], timesMinusJ(odd[2])] }, PRODUCT_LATENCY);
    const turned = [
      waiting.odd[0],
      eighthTurn({ value: odd[1] }),
      waiting.odd[1],
      timesMinusJ(eighthTurn({ value: odd[3] })),
    ];
    const third = layerOf(times(4, (lane) => mux(isRadix8, [waiting.even[lane], turned[lane]], pairs[lane + 4])));

    return {
      radix8: [...third.map(({ sum }) => sum), ...third.map(({ difference }) => difference)],
      radix2: [...first, ...third].flatMap(({ sum, difference }) => [sum, difference]),
    };
  },
);
