// The `gatewright/fast-check` export. Nothing else imports it, so fast-check stays optional.
import fc from 'fast-check';
import { decode, fieldsOf, mapShape, rangeOf, type Scalar } from '../dsl/backend.js';
import type { Shape, SignalOf, ValueOf } from '../dsl/index.js';

function scalarArbitrary(shape: Scalar): fc.Arbitrary<unknown> {
  if (shape.kind === 'enum') return fc.constantFrom(...shape.codes.keys());
  const [min, max] = rangeOf(shape);
  return fc.bigInt({ min, max }).map((integer) => decode(shape, BigInt.asUintN(shape.width, integer)));
}

/** Every value of a shape, as a simulator's inputs take them. Fields past 53 bits are bigints. */
export function arbitraryOf<S extends Shape>(shape: S): fc.Arbitrary<ValueOf<SignalOf<S>>> {
  return fc.tuple(...fieldsOf(shape).map((field) => scalarArbitrary(field.shape))).map((values) => {
    let field = 0;
    return mapShape(shape, () => values[field++], true) as never;
  });
}
