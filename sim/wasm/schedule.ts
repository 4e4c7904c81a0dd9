// Puts operations and stores in a fixed order. Logic that feeds only one enable's stores runs under that branch.
import type { Op } from './ops.js';

export interface Store {
  readonly address: number;
  readonly value: Op;
  /** For a memory: the byte offset of the word, the size of the store, and the bits that it changes. */
  readonly word?: { readonly offset: Op; readonly bytes: number; readonly mask: Op | undefined };
}

/** Stores that happen together, if `guard` is 1. */
export interface Update {
  readonly guard: Op | undefined;
  readonly stores: Store[];
}

export type Step =
  | { readonly kind: 'compute'; readonly op: Op; readonly guard: Op | undefined }
  /** With `keepUnless` it is free of branches: when that is 0, it stores the old value again. */
  | { readonly kind: 'store'; readonly store: Store; readonly guard: Op | undefined; readonly keepUnless?: Op };

/** A branch that the processor may mispredict has to skip more than this many steps to pay. */
const MOST_STEPS_WITHOUT_A_BRANCH = 4;

/** Constants, state and constant tables take no step: each use reads them afresh. */
export function isLeaf(op: Op): boolean {
  return (
    op.code === 'const' || op.code === 'state' || (op.code === 'table' && op.args.every((arg) => arg.code === 'const'))
  );
}

function operandsOf({ value, word }: Store): Op[] {
  return word ? [word.offset, value, ...(word.mask ? [word.mask] : [])] : [value];
}

export function usesOf(step: Step): readonly Op[] {
  const uses =
    step.kind === 'compute' ? step.op.args : [...operandsOf(step.store), ...(step.keepUnless ? [step.keepUnless] : [])];
  return step.guard ? [...uses, step.guard] : uses;
}

/** Visits operations once each, over any number of calls. */
class Walk {
  private seen = new Uint8Array(1024);

  private isNew(op: Op): boolean {
    if (op.id >= this.seen.length) {
      const earlier = this.seen;
      (this.seen = new Uint8Array(2 * op.id)).set(earlier);
    }
    if (this.seen[op.id] || isLeaf(op)) return false;
    this.seen[op.id] = 1;
    return true;
  }

  /** The operations below `roots` that are not yet visited, arguments first. */
  from(roots: readonly Op[]): Op[] {
    const order: Op[] = [];
    const path: Op[] = [];
    const nextArgs: number[] = [];
    for (const root of roots) {
      if (this.isNew(root)) nextArgs[path.push(root) - 1] = 0;
      while (path.length > 0) {
        const top = path.length - 1;
        const { args } = path[top];
        if (nextArgs[top] === args.length) order.push(path.pop() as Op);
        else if (this.isNew(args[nextArgs[top]++])) nextArgs[path.push(args[nextArgs[top] - 1]) - 1] = 0;
      }
    }
    return order;
  }
}

const rootsOf = ({ guard, stores }: Update) => (guard ? [guard] : []).concat(stores.flatMap(operandsOf));

const [UNCLAIMED, EVERYONE] = [0, -1];

/** Tells whether only one guarded update needs an operation, which can then run under that update's branch. */
function findOwners(updates: readonly Update[], always: readonly Op[]): (op: Op) => Update | undefined {
  const roots = updates.flatMap(rootsOf);
  const owners = new Int32Array(roots.reduce((most, op) => Math.max(most, op.id + 1), 0));
  const claim = ({ id }: Op, owner: number) =>
    (owners[id] = owners[id] === UNCLAIMED || owners[id] === owner ? owner : EVERYONE);
  for (const op of always) claim(op, EVERYONE);
  updates.forEach(({ guard, stores }, index) => {
    if (guard) claim(guard, EVERYONE);
    for (const op of stores.flatMap(operandsOf)) claim(op, guard ? index + 1 : EVERYONE);
  });
  for (const op of new Walk().from(roots).reverse()) for (const arg of op.args) claim(arg, owners[op.id]);
  return ({ id }) => (owners[id] > 0 ? updates[owners[id] - 1] : undefined);
}

export interface Schedule {
  /** The steps of `first`, which run before anything is changed. */
  readonly opening: Step[];
  readonly rest: Step[];
}

/** Updates keep their order, except that every memory read comes before the first memory write. */
export function schedule(first: Update | undefined, updates: readonly Update[]): Schedule {
  const writesMemory = (update: Update) => update.stores.some((store) => store.word);
  const readsMemory = (update: Update) => rootsOf(update).some((op) => op.readsMemory);
  const writers = updates.filter(writesMemory);
  const others = updates.filter((update) => !writesMemory(update));
  const writersReads = new Walk().from(writers.flatMap(rootsOf)).filter((op) => op.code === 'word');

  const ownerOf = findOwners(first ? [first, ...updates] : updates, writersReads);
  const walk = new Walk();
  const always = (op: Op): Step => ({ kind: 'compute', op, guard: undefined });
  const stepsOf = (update: Update): Step[] => {
    const { guard, stores } = update;
    const before = guard ? walk.from([guard]).map(always) : [];
    const inside: Step[] = [];
    for (const store of stores) {
      for (const op of walk.from(operandsOf(store))) {
        if (guard && ownerOf(op) !== update) before.push(always(op));
        else inside.push({ kind: 'compute', op, guard });
      }
      inside.push({ kind: 'store', store, guard });
    }
    if (!guard || inside.length > MOST_STEPS_WITHOUT_A_BRANCH || writesMemory(update)) return before.concat(inside);
    return before.concat(inside.map((step) => ({ ...step, guard: undefined, keepUnless: guard })));
  };
  return {
    opening: first ? stepsOf(first) : [],
    rest: [
      others.filter(readsMemory).flatMap(stepsOf),
      walk.from(writersReads).map(always),
      writers.flatMap(stepsOf),
      others.filter((update) => !readsMemory(update)).flatMap(stepsOf),
    ].flat(),
  };
}
