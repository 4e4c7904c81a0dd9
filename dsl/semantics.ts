import type { Node } from './netlist.js';

/** The value of a stateless node, given its arguments' values. All values are unsigned bit patterns. */
export function compute(node: Node, values: readonly bigint[]): bigint {
  const { width, args } = node;
  const [a, b] = values;
  const read = (index: number, signed: boolean) =>
    signed ? BigInt.asIntN(args[index].width, values[index]) : values[index];

  switch (node.kind) {
    case 'const':
      return node.value;
    case 'wire':
      return a;
    case 'not':
      return BigInt.asUintN(width, ~a);
    case 'and':
      return a & b;
    case 'or':
      return a | b;
    case 'xor':
      return a ^ b;
    case 'add':
      return BigInt.asUintN(width, a + b);
    case 'sub':
      return BigInt.asUintN(width, a - b);
    case 'mul':
      return BigInt.asUintN(width, read(0, node.signed) * read(1, node.signed));
    case 'div':
      return b === 0n ? 0n : a / b;
    case 'rem':
      return b === 0n ? a : a % b;
    case 'eq':
      return a === b ? 1n : 0n;
    case 'lt':
      return read(0, node.signed) < read(1, node.signed) ? 1n : 0n;
    case 'parity':
      return BigInt(a.toString(2).replaceAll('0', '').length % 2);
    case 'shl':
      return b >= width ? 0n : BigInt.asUintN(width, a << b);
    case 'shr':
      return BigInt.asUintN(width, read(0, node.signed) >> b);
    case 'slice':
      return BigInt.asUintN(width, a >> BigInt(node.low));
    case 'extend':
      return BigInt.asUintN(width, read(0, node.signed));
    case 'cat':
      return values.reduce((high, part, index) => (high << BigInt(args[index].width)) | part, 0n);
    case 'mux':
      return a === 1n ? b : values[2];
    case 'select':
      return values[1 + Number(a)];
    default:
      throw new Error(`a ${node.kind} node has no value of its own`);
  }
}
