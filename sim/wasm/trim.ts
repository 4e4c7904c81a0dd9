// Drops the masks and sign extensions that only change bits which nothing reads.
import { bitLength, isLeaf, type Op, type Ops } from './ops.js';
import { Walk } from './walk.js';

/** An operation, and how many of its low bits are read. */
export type Read = readonly [op: Op, bits: number];

const constantOf = ({ args }: Op) => (args[1]?.code === 'const' ? args[1].value : undefined);

/** How many low bits of an argument decide the low `bits` of the result. */
function bitsReadOf(op: Op, argument: number, bits: number): number {
  const constant = constantOf(op);
  switch (op.code) {
    case 'and':
      return constant === undefined ? bits : Math.min(bits, bitLength(constant));
    case 'add':
    case 'sub':
    case 'mul':
    case 'or':
    case 'xor':
      return bits;
    case 'select':
      return argument === 2 ? 64 : bits;
    case 'shl':
      return argument === 1 ? 64 : Math.max(1, bits - Number(constant ?? 0n));
    case 'shrU':
    case 'shrS':
      return constant === undefined ? 64 : Math.min(64, bits + Number(constant));
    default:
      return 64;
  }
}

/** An operation with the same low `bits` as `op` has over these arguments. */
function lighter(ops: Ops, op: Op, args: readonly Op[], bits: number): Op {
  const [a] = args;
  if (op.code === 'shrS' && a.code === 'shl') {
    const [down, up] = [constantOf(op), constantOf(a)];
    if (down !== undefined && up !== undefined && down >= up && bits <= 64n - down)
      return ops.binary('shrU', a.args[0], Number(down - up));
  }
  return ops.unmask(ops.withArgs(op, args), bits);
}

/** The operations below `reads`, arguments first; and by id, how many low bits of each are read, and by how many. */
export function usage(ops: Ops, reads: readonly Read[]) {
  const order = new Walk(
    (op: Op) => op.args,
    (op) => (isLeaf(op) ? undefined : op),
  ).from(reads.map(([op]) => op));
  const [bitsRead, readers] = [new Uint8Array(ops.count), new Uint32Array(ops.count)];
  const read = ({ id }: Op, bits: number) => {
    bitsRead[id] = Math.max(bitsRead[id], bits);
    readers[id]++;
  };
  for (const [op, bits] of reads) read(op, bits);
  for (let index = order.length - 1; index >= 0; index--) {
    const op = order[index];
    op.args.forEach((arg, argument) => read(arg, bitsReadOf(op, argument, bitsRead[op.id])));
  }
  return { order, bitsRead, readers };
}

/** Gives, for each of `reads`, a cheaper operation with the same bits where they are read. */
export function trim(ops: Ops, reads: readonly Read[]): (op: Op) => Op {
  const { order, bitsRead, readers } = usage(ops, reads);
  const trimmed = new Array<Op | undefined>(ops.count).fill(undefined);
  const replacementOf = (op: Op) => trimmed[op.id] ?? op;
  for (const op of order) {
    const args = op.args.map(replacementOf);
    const [a, b] = args;
    const isChoice = op.code === 'select' || op.code === 'xor' || op.code === 'or';
    const hasTwinMasks =
      isChoice && a.code === 'and' && b.code === 'and' && a.args[1] === b.args[1] && a.args[1].code === 'const';
    trimmed[op.id] =
      hasTwinMasks && readers[op.args[0].id] === 1 && readers[op.args[1].id] === 1
        ? ops.binary('and', ops.withArgs(op, [a.args[0], b.args[0], ...args.slice(2)]), a.args[1])
        : lighter(ops, op, args, bitsRead[op.id]);
  }
  return replacementOf;
}
