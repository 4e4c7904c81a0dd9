import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Ops } from '../../sim/wasm/ops.js';

const CODES = ['add', 'sub', 'mul', 'divU', 'remU', 'and', 'or', 'xor', 'shl', 'shrU', 'shrS', 'ltS'];

// The engine drops masks and sign extensions on the strength of these bounds.
test.each(CODES)('the bits that %s is said to use hold its result, at the ends of every range', (code) => {
  const operand = fc.record({
    width: fc.integer({ min: 1, max: 64 }),
    kind: fc.constantFrom('unsigned', 'signed', 'constant'),
  });
  const holds = (left, right) => {
    const ops = new Ops(() => 0);
    const extremes = ({ width, kind }) => {
      const top = 1n << BigInt(width - 1);
      return { unsigned: [0n, 1n, 2n * top - 1n], signed: [-top, -1n, 0n, top - 1n], constant: [BigInt(width - 1)] }[
        kind
      ];
    };
    const opFor = ({ width, kind }, address) =>
      kind === 'constant'
        ? ops.constant(width - 1)
        : kind === 'signed'
          ? ops.signExtend(ops.state(address, width), width)
          : ops.state(address, width);
    const { bits, signedBits } = ops.binary(code, opFor(left, 0), opFor(right, 8));
    for (const a of extremes(left)) {
      for (const b of extremes(right)) {
        const { value } = ops.binary(code, ops.constant(a), ops.constant(b));
        expect([BigInt.asUintN(bits, value), BigInt.asUintN(64, BigInt.asIntN(signedBits, value))]).toEqual([
          value,
          value,
        ]);
      }
    }
  };
  fc.assert(fc.property(operand, operand, holds), { numRuns: 200 });
});
