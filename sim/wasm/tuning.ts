/**
 * The compiler's thresholds, in steps. They were found with the benchmark and change only the speed; the comparison of
 * random circuits overwrites them, so that small circuits take every path.
 */
export const TUNING = {
  /** Larger functions compile slowly and in much memory, and run no faster. */
  stepsPerFunction: 1000,
  /** What a branch costs, what each value costs that has to wait for it, and what a mispredicted one costs. */
  branchCost: 3,
  waitingCost: 1,
  missCost: 40,
  /** So many fit in registers. */
  valuesThatWaitFree: 16,
  /** Enables mostly follow a pattern that the processor learns, so a branch on one pays early. */
  mostStepsWithoutABranch: 4,
  /** The least size of one side of a one-bit `and` or `or` for which it may wait on the other. */
  leastCostToShortCircuit: 12,
  /** See `FunctionWriter`. */
  mostWorkBetweenStores: 14,
  /** A value from memory is loaded again after this long, which frees its register. */
  mostStepsBetweenUses: 16,
};
