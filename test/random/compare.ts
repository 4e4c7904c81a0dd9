// The comparisons that random circuits go through. Each throws on a difference, with the smallest recipe that shows it.
import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { replay } from 'gatewright/tools';
import { TUNING } from '../../sim/wasm/tuning.js';
import { buildBatch, buildCircuit, record } from './build.js';
import { buildControlCircuit } from './control.js';
import { recipes } from './recipe.js';

const USUAL = { ...TUNING };
const EAGER = { branchCost: 0, waitingCost: 0, missCost: 0, mostStepsWithoutABranch: 0, leastCostToShortCircuit: 0 };
/** Under the usual thresholds, a small circuit is one function with few branches. */
const TUNINGS = [USUAL, EAGER, { ...EAGER, stepsPerFunction: 25, mostWorkBetweenStores: 3, mostStepsBetweenUses: 1 }];

function enginesAgree(design, seed) {
  const { signals } = record(design, seed, 'interpreter');
  Object.assign(TUNING, TUNINGS[seed % TUNINGS.length]);
  try {
    deepStrictEqual(record(design, seed, 'wasm').signals, signals);
  } finally {
    Object.assign(TUNING, USUAL);
  }
}

export function compareEngines(count, seed) {
  const agree = (recipe) => enginesAgree(buildCircuit(recipe), recipe.seed);
  fc.assert(fc.property(recipes, agree), { numRuns: count, seed });
}

export function compareEnginesOnControl(count, seed) {
  const agree = (each) => enginesAgree(buildControlCircuit(each), each);
  fc.assert(fc.property(fc.noBias(fc.noShrink(fc.nat())), agree), { numRuns: count, seed });
}

async function replays(design, seed, options) {
  const { difference } = await replay(design, record(design, seed, 'wasm'), options);
  deepStrictEqual(difference, undefined);
}

/** Wide values, and above all wide multipliers, are too many gates to synthesize by the hundred. */
function fewerGates({ inputs, steps, children, ...rest }) {
  const narrowed = (width) => (width > 65 ? width % 66 : width);
  const narrowedSteps = (list) => list.map((step) => ({ ...step, width: narrowed(step.width) }));
  return {
    ...rest,
    inputs: inputs.map(narrowed),
    steps: narrowedSteps(steps),
    children: children.map(narrowedSteps),
    productWidth: 8,
  };
}

/** Replays `count` circuits, `batchSize` in each run of the tool. */
export async function compareReplay(count, batchSize, seed, options) {
  const fitting = options.afterSynthesis ? recipes.map(fewerGates) : recipes;
  const all = fc.sample(fitting, { numRuns: count, seed });
  for (let first = 0; first < count; first += batchSize) {
    const batch = all.slice(first, first + batchSize);
    try {
      await replays(buildBatch(batch), seed + first, options);
    } catch (error) {
      const alone = fc.asyncProperty(fitting, (recipe) => replays(buildCircuit(recipe), recipe.seed, options));
      await fc.assert(alone, {
        examples: batch.map((recipe) => [recipe]),
        numRuns: batch.length,
        interruptAfterTimeLimit: 120_000,
      });
      throw error;
    }
  }
}
