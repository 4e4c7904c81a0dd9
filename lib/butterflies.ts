// Exact butterflies of the forward transform. Each adder layer adds a bit.
import type { Fixed, SInt } from '../dsl/index.js';
import type { Complex } from './complex.js';

/** `[a + b, a - b]`. Combinational. Cost: two complex adders. */
export function radix2Butterfly<T extends SInt | Fixed>(a: Complex<T>, b: Complex<T>): Complex<T>[] {
  return [a.add(b), a.sub(b)];
}

/**
 * The four-point transform of `x`, in natural order. `between` is applied to the results of the first adder layer:
 * pass `delay` to register them. Cost: eight complex adders.
 */
export function radix4Butterfly<T extends SInt | Fixed>(
  x: readonly Complex<T>[],
  between: (layer: Complex<T>[]) => Complex<T>[] = (layer) => layer,
): Complex<T>[] {
  const [a, b, c, d] = between([x[0].add(x[2]), x[1].add(x[3]), x[0].sub(x[2]), x[1].sub(x[3])]);
  return [a.add(b), c.subJ(d), a.sub(b), c.addJ(d)];
}
