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

/** The operations below `roots` that are not yet in `seen`, arguments first. */
function unseen(roots: readonly Op[], seen: Set<Op>): Op[] {
  const order: Op[] = [];
  const path: { op: Op; next: number }[] = [];
  const enter = (op: Op) => {
    if (seen.has(op) || isLeaf(op)) return;
    seen.add(op);
    path.push({ op, next: 0 });
  };
  for (const root of roots) {
    for (enter(root); path.length > 0;) {
      const step = path[path.length - 1];
      if (step.next < step.op.args.length) enter(step.op.args[step.next++]);
      else {
        order.push(step.op);
        path.pop();
      }
    }
  }
  return order;
}

/** For each operation, the one guarded update that needs it, or null when it must always run. */
function ownersOf(updates: readonly Update[], always: readonly Op[]): Map<Op, Update | null> {
  const owners = new Map<Op, Update | null>();
  const claim = (op: Op, owner: Update | null) =>
    owners.set(op, owners.has(op) && owners.get(op) !== owner ? null : owner);
  for (const op of always) claim(op, null);
  for (const update of updates) {
    if (update.guard) claim(update.guard, null);
    for (const op of update.stores.flatMap(operandsOf)) claim(op, update.guard ? update : null);
  }
  for (const op of unseen([...owners.keys()], new Set()).reverse()) {
    for (const arg of op.args) claim(arg, owners.get(op) ?? null);
  }
  return owners;
}

export interface Schedule {
  /** The steps of `first`, which run before anything is changed. */
  readonly opening: Step[];
  readonly rest: Step[];
}

/** Updates keep their order, except that every memory read comes before the first memory write. */
export function schedule(first: Update | undefined, updates: readonly Update[]): Schedule {
  const writesMemory = (update: Update) => update.stores.some((store) => store.word);
  const rootsOf = ({ guard, stores }: Update) => [...(guard ? [guard] : []), ...stores.flatMap(operandsOf)];
  const readsMemory = (update: Update) => rootsOf(update).some((op) => op.readsMemory);
  const writers = updates.filter(writesMemory);
  const others = updates.filter((update) => !writesMemory(update));
  const writersReads = unseen(writers.flatMap(rootsOf), new Set()).filter((op) => op.code === 'word');

  const owners = ownersOf(first ? [first, ...updates] : updates, writersReads);
  const seen = new Set<Op>();
  const always = (op: Op): Step => ({ kind: 'compute', op, guard: undefined });
  const stepsOf = (update: Update): Step[] => {
    const { guard, stores } = update;
    const before = guard ? unseen([guard], seen).map(always) : [];
    const inside: Step[] = [];
    for (const store of stores) {
      for (const op of unseen(operandsOf(store), seen)) {
        if (guard && owners.get(op) !== update) before.push(always(op));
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
      unseen(writersReads, seen).map(always),
      writers.flatMap(stepsOf),
      others.filter((update) => !readsMemory(update)).flatMap(stepsOf),
    ].flat(),
  };
}
