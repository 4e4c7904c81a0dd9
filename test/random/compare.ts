// The comparisons that random circuits go through. Each throws on a difference, with the smallest recipe that shows it.
import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { replay } from 'gatewright/tools';
import { buildBatch, buildCircuit, record } from './build.js';
import { recipes } from './recipe.js';

export function compareEngines(count, seed) {
  const agree = (recipe) => {
    const design = buildCircuit(recipe);
    deepStrictEqual(record(design, recipe.seed, 'wasm').signals, record(design, recipe.seed, 'interpreter').signals);
  };
  fc.assert(fc.property(recipes, agree), { numRuns: count, seed });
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
