// A finite impulse response filter on streams.
import { type Bit, circuit, type Fixed, fixed, lit } from 'gatewright';
import { quantize, reduceTree, stream, taps } from 'gatewright/lib';

const COEFFICIENT = fixed(18, 16);

/** The filter's output for the latest sample, in that sample's format. Its history moves on while `advance` is high. */
export function filtered(sample: Fixed, coefficients: readonly number[], advance: Bit): Fixed {
  const history = taps(sample, coefficients.length - 1, { enable: advance, reset: 0 });
  const products = history.map((past, age) => past.mul(lit(COEFFICIENT, quantize(coefficients[age], 16))));
  const exact = reduceTree(products, (a, b) => a.add(b));
  return exact.convert(sample.shape);
}

export function fir({ coefficients = [0.125, 0.375, 0.375, 0.125], width = 16 } = {}) {
  return circuit('Fir', { samples: stream(fixed(width, width - 1)) }, ({ samples }) => ({
    results: samples.map((sample) => filtered(sample, coefficients, samples.fire())).stage(),
  }));
}
