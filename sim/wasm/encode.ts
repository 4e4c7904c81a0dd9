// Writes a schedule as a module: functions of bounded size, called in turn by one small loop.
import { assembleModule, Bytes, type ConstantData, I32, I64, NO_RESULT, OPCODE } from './bytes.js';
import { FunctionWriter, type Spills } from './function-writer.js';
import { type Layout, slotBytes } from './layout.js';
import { type Op } from './ops.js';
import { type Schedule, type Step, usesOf } from './schedule.js';
import { TUNING } from './tuning.js';

function split<T>(steps: readonly T[]): T[][] {
  const count = Math.ceil(steps.length / TUNING.stepsPerFunction);
  return Array.from({ length: count }, (_, index) =>
    steps.slice(index * TUNING.stepsPerFunction, (index + 1) * TUNING.stepsPerFunction),
  );
}

function findSpills(functions: readonly Step[][], layout: Layout): Spills & { shadowed: Op[]; tables: Set<Op> } {
  const [shadows, slots, tables] = [new Map<number, number>(), new Map<Op, number>(), new Set<Op>()];
  const shadowed: Op[] = [];
  const overwritten = new Set<number>();
  const local = new Set<Op>();
  const use = (op: Op) => {
    if (op.code === 'table') tables.add(op);
    else if (op.code === 'state') {
      if (!overwritten.has(op.address) || shadows.has(op.address)) return;
      shadows.set(op.address, layout.allocate(slotBytes(op.bits)));
      shadowed.push(op);
    } else if (op.code !== 'const' && !local.has(op) && !slots.has(op))
      slots.set(op, layout.allocate(slotBytes(op.bits)));
  };
  for (const steps of functions) {
    local.clear();
    for (const step of steps) {
      for (const { op } of step.guard) use(op);
      usesOf(step).forEach(use);
      if (step.kind === 'compute') local.add(step.op);
      else overwritten.add(step.store.address);
    }
  }
  return { shadows, slots, shadowed, tables };
}

function shadowCopier(registers: readonly Op[], { shadows }: Spills): Bytes {
  const body = new Bytes().put(0);
  for (const { address, bits } of registers) {
    body.putAll(OPCODE.i32Const, 0, OPCODE.i32Const, 0).load(I64, address, slotBytes(bits));
    body.store(I64, shadows.get(address) as number, slotBytes(bits));
  }
  return body.put(OPCODE.end);
}

/** The loop holds only calls, because a running function is never swapped for its optimised version. */
function cycleLoop(opening: number, total: number, stopFlag: number | undefined): Bytes {
  const [COUNT, PAST_STOPS, DONE] = [0, 1, 2];
  const out = new Bytes().putAll(1, 1, I32, OPCODE.block, NO_RESULT, OPCODE.loop, NO_RESULT);
  for (let index = 0; index < opening; index++) out.put(OPCODE.call).unsigned(index);
  if (stopFlag !== undefined) {
    out.putAll(OPCODE.i32Const, 0).load(I32, stopFlag, 4);
    out.putAll(OPCODE.localGet, PAST_STOPS, OPCODE.i32GtU, OPCODE.brIf, 1);
    out.putAll(OPCODE.i32Const, 0, OPCODE.localSet, PAST_STOPS);
  }
  for (let index = opening; index < total; index++) out.put(OPCODE.call).unsigned(index);
  out.putAll(OPCODE.localGet, DONE, OPCODE.i32Const, 1, OPCODE.i32Add, OPCODE.localTee, DONE);
  out.putAll(OPCODE.localGet, COUNT, OPCODE.i32LtU, OPCODE.brIf, 0, OPCODE.end, OPCODE.end);
  return out.putAll(OPCODE.localGet, DONE, OPCODE.end);
}

/** A table's constant entries are stored once, as the module starts. */
function contentsOf({ address, args, value }: Op): ConstantData {
  const words = args.map((arg) => (arg.code === 'const' ? arg.value : 0n));
  return {
    address,
    bytes: new Uint8Array((value === 8n ? BigUint64Array.from(words) : Uint32Array.from(words, Number)).buffer),
  };
}

/**
 * Gives a module with `run(count, pastStops)`, which repeats the schedule, at least once, and returns how often. If
 * the opening leaves 1 at `stopFlag`, it returns before the rest.
 */
export function encode(
  { opening, rest, bitsRead }: Schedule,
  layout: Layout,
  stopFlag?: number,
): Uint8Array<ArrayBuffer> {
  const [early, late] = [split(opening), split(rest)];
  const spills = findSpills([...early, ...late], layout);
  const copiers = split(spills.shadowed).map((registers) => shadowCopier(registers, spills));
  const bodies = [...copiers, ...[...early, ...late].map((steps) => new FunctionWriter(spills, bitsRead).write(steps))];
  const loop = cycleLoop(copiers.length + early.length, bodies.length, stopFlag);
  return assembleModule([...bodies, loop], [...spills.tables].map(contentsOf));
}
