import { bit, bitsFor, circuit, reg, stateMachine, uint, when, wire } from '../../../dsl/index.js';
import { counter } from '../../../lib/index.js';
import { LATENCY, type Settings } from './options.js';

/** Idle cycles between iterations: a word may be read again `size / 16` steps later, and must be written by then. */
export function iterationGap(size: number): number {
  return Math.max(0, LATENCY + 1 - size / 16);
}

/** Takes a frame through load, compute and unload. Its counters are all the addressing state that there is. */
export function controller({ size, iterations }: Settings, loadLatency: number) {
  return circuit('Controller', { sampleValid: bit, binReady: bit }, ({ sampleValid, binReady }) => {
    const { loads, computes, unloads } = wire({ loads: bit, computes: bit, unloads: bit });
    const sample = counter(size, { enable: loads });
    const step = counter(size / 4, { enable: computes.or(unloads) });
    const iteration = counter(iterations, { enable: computes.and(step.isLast) });
    /** Cycles left to wait for writes that are still in the pipeline. */
    const pause = reg(uint(bitsFor(LATENCY + 1)), { reset: 0 });
    const binValid = reg(bit, { reset: 0 });
    const isLastBin = reg(bit);
    const isRunning = pause.eq(0);
    when(isRunning.not(), () => pause.set(pause.subWrap(1)));

    const phase = stateMachine({
      Load: (goTo) =>
        when(sample.wraps, () => {
          pause.set(loadLatency);
          goTo('Compute');
        }),
      Compute: (goTo) =>
        when(iteration.wraps, () => {
          pause.set(LATENCY);
          goTo('Unload');
        }).elseWhen(step.wraps, () => pause.set(iterationGap(size))),
      Unload: (goTo) => when(step.wraps, () => goTo('Drain')),
      Drain: (goTo) => when(binReady, () => goTo('Load')),
    });
    const sampleReady = phase.is('Load');
    const done = phase.is('Unload', 'Drain').and(isRunning);
    loads.set(sampleReady.and(sampleValid));
    computes.set(phase.is('Compute').and(isRunning));
    // The RAMs' own output registers hold a beat while it waits.
    unloads.set(phase.is('Unload').and(isRunning).and(binReady.or(binValid.not())));
    binValid.set(unloads.or(binValid.and(binReady.not())));
    when(unloads, () => isLastBin.set(step.isLast));

    return {
      sampleReady,
      loads,
      sample: sample.value,
      computes,
      step: step.value,
      iteration: iteration.value,
      isLastIteration: iteration.isLast,
      unloads,
      binValid,
      isLastBin,
      done,
    };
  });
}
