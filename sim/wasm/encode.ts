// Writes a schedule as WebAssembly: functions of bounded size, called in turn by one small loop.
import { assembleModule, Bytes, type ConstantData, I32, I64, NO_RESULT, OPCODE } from './bytes.js';
import type { Layout } from './layout.js';
import type { Op } from './ops.js';
import { isLeaf, type Schedule, type Step, usesOf } from './schedule.js';

/** Larger functions compile slowly and in much memory, and run no faster. */
const STEPS_PER_FUNCTION = 600;

const isComparison = ({ code }: Op) => code === 'eq' || code === 'ne' || code === 'ltU' || code === 'ltS';

function split(steps: readonly Step[]): Step[][] {
  const count = Math.ceil(steps.length / STEPS_PER_FUNCTION);
  return Array.from({ length: count }, (_, index) =>
    steps.slice(index * STEPS_PER_FUNCTION, (index + 1) * STEPS_PER_FUNCTION),
  );
}

/** The values that have to wait in memory. */
interface Spills {
  /** By address, a copy of each register that is still read after it has been overwritten. */
  readonly shadows: Map<number, number>;
  /** Operations that a later function uses. */
  readonly slots: Map<Op, number>;
  readonly tables: Set<Op>;
}

function findSpills(functions: readonly Step[][], layout: Layout): Spills {
  const spills: Spills = { shadows: new Map(), slots: new Map(), tables: new Set() };
  const overwritten = new Set<number>();
  for (const steps of functions) {
    const local = new Set<Op>();
    for (const step of steps) {
      for (const op of usesOf(step)) {
        if (op.code === 'table') {
          if (isLeaf(op)) spills.tables.add(op);
        } else if (op.code === 'state') {
          if (overwritten.has(op.address) && !spills.shadows.has(op.address))
            spills.shadows.set(op.address, layout.allocate(8));
        } else if (op.code !== 'const' && !local.has(op) && !spills.slots.has(op))
          spills.slots.set(op, layout.allocate(8));
      }
      if (step.kind === 'compute') local.add(step.op);
      else overwritten.add(step.store.address);
    }
  }
  return spills;
}

class FunctionWriter {
  private readonly out = new Bytes();
  private readonly locals = new Map<Op, number>();

  constructor(private readonly spills: Spills) {}

  private base(): Bytes {
    return this.out.put(OPCODE.i32Const, 0);
  }

  private push(op: Op): Bytes {
    const { out, spills } = this;
    const local = this.locals.get(op);
    if (local !== undefined) out.put(OPCODE.localGet).unsigned(local);
    else if (op.code === 'const') out.put(OPCODE.const).signed(BigInt.asIntN(64, op.value));
    else this.base().load((op.code === 'state' ? spills.shadows.get(op.address) : spills.slots.get(op)) ?? op.address);
    return local !== undefined && isComparison(op) ? out.put(OPCODE.extendU) : out;
  }

  private pushI32(op: Op): Bytes {
    const local = this.locals.get(op);
    if (local !== undefined && isComparison(op)) return this.out.put(OPCODE.localGet).unsigned(local);
    return this.push(op).put(OPCODE.i32Wrap);
  }

  private compute(op: Op): void {
    const { out } = this;
    const { code, args } = op;
    if (code === 'table') {
      args.forEach((arg, index) => {
        this.base();
        this.push(arg).store(op.address + 8 * index);
      });
      return;
    }
    if (code === 'word') this.pushI32(args[0]).load(op.address, Number(op.value));
    else if (code === 'lookup') this.pushI32(args[0]).load(args[1].address);
    else if (code !== 'state') {
      args.forEach((arg, index) => (index === 2 ? this.pushI32(arg) : this.push(arg)));
      out.put(OPCODE[code]);
    }
    out.put(OPCODE.localSet).unsigned(this.locals.size);
    this.locals.set(op, this.locals.size);
    const slot = this.spills.slots.get(op);
    if (slot === undefined) return;
    this.base();
    this.push(op).store(slot);
  }

  private store({ store: { address, value, word }, keepUnless }: Step & { kind: 'store' }): void {
    if (word) this.pushI32(word.offset);
    else this.base();
    this.push(value);
    if (word?.mask) {
      // ((new ^ old) & mask) ^ old, with the word as an earlier port left it.
      this.pushI32(word.offset).load(address, word.bytes).put(OPCODE.xor);
      this.push(word.mask).put(OPCODE.and);
      this.pushI32(word.offset).load(address, word.bytes).put(OPCODE.xor);
    }
    if (keepUnless) {
      this.base().load(address);
      this.pushI32(keepUnless).put(OPCODE.select);
    }
    this.out.store(address, word?.bytes);
  }

  write(steps: readonly Step[]): Bytes {
    let open: Op | undefined;
    for (const step of steps) {
      if (step.guard !== open) {
        if (open) this.out.put(OPCODE.end);
        if (step.guard) this.pushI32(step.guard).put(OPCODE.if, NO_RESULT);
        open = step.guard;
      }
      if (step.kind === 'compute') this.compute(step.op);
      else this.store(step);
    }
    if (open) this.out.put(OPCODE.end);
    const body = new Bytes().unsigned(this.locals.size);
    for (const op of this.locals.keys()) body.put(1, isComparison(op) ? I32 : I64);
    return body.append(this.out.put(OPCODE.end).view());
  }
}

function shadowCopiers(shadows: ReadonlyMap<number, number>): Bytes[] {
  const bodies: Bytes[] = [];
  [...shadows].forEach(([address, shadow], index) => {
    const body = (bodies[Math.floor(index / STEPS_PER_FUNCTION)] ??= new Bytes().put(0));
    body.put(OPCODE.i32Const, 0, OPCODE.i32Const, 0).load(address).store(shadow);
  });
  return bodies.map((body) => body.put(OPCODE.end));
}

/** The loop holds only calls, because a running function is never swapped for its optimised version. */
function cycleLoop(opening: number, total: number, stopFlag: number | undefined): Bytes {
  const [COUNT, PAST_STOPS, DONE] = [0, 1, 2];
  const out = new Bytes().put(1, 1, I32, OPCODE.block, NO_RESULT, OPCODE.loop, NO_RESULT);
  for (let index = 0; index < opening; index++) out.put(OPCODE.call).unsigned(index);
  if (stopFlag !== undefined) {
    out.put(OPCODE.i32Const, 0, OPCODE.i32Load, 0).unsigned(stopFlag);
    out.put(
      OPCODE.localGet,
      PAST_STOPS,
      OPCODE.i32GtU,
      OPCODE.brIf,
      1,
      OPCODE.i32Const,
      0,
      OPCODE.localSet,
      PAST_STOPS,
    );
  }
  for (let index = opening; index < total; index++) out.put(OPCODE.call).unsigned(index);
  out.put(OPCODE.localGet, DONE, OPCODE.i32Const, 1, OPCODE.i32Add, OPCODE.localTee, DONE);
  out.put(OPCODE.localGet, COUNT, OPCODE.i32LtU, OPCODE.brIf, 0, OPCODE.end, OPCODE.end);
  return out.put(OPCODE.localGet, DONE, OPCODE.end);
}

/**
 * Gives a module with `run(count, pastStops)`, which repeats the schedule, at least once, and returns how often. If
 * the opening leaves 1 at `stopFlag`, it returns before the rest.
 */
export function encode({ opening, rest }: Schedule, layout: Layout, stopFlag?: number): Uint8Array<ArrayBuffer> {
  const [early, late] = [split(opening), split(rest)];
  const spills = findSpills([...early, ...late], layout);
  const copiers = shadowCopiers(spills.shadows);
  const bodies = [...copiers, ...[...early, ...late].map((steps) => new FunctionWriter(spills).write(steps))];
  const data = [...spills.tables].map(({ address, args }): ConstantData => ({
    address,
    words: args.map((arg) => arg.value),
  }));
  return assembleModule([...bodies, cycleLoop(copiers.length + early.length, bodies.length, stopFlag)], data);
}
