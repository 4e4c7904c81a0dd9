// Feeds frames to any core with one sample and one bin per beat, and watches it work.
import type { AnyCircuit, Bit } from '../../../dsl/index.js';
import type { Complex, Stream } from '../../../lib/index.js';
import { atEdge, type Process, receive, send, simulate, type SimulationOptions } from '../../../sim/index.js';
import type { Simulator, StreamOptions } from '../../../sim/index.js';
import { accuracy, type Accuracy, exactDft, type Point, scaled } from './spectrum.js';

export type CoreSimulation = Simulator<
  { samples: Stream<Complex> },
  { bins: Stream<{ value: Complex; last: Bit; overflow: Bit }> }
>;

export function simulateCore(design: AnyCircuit, options?: SimulationOptions): CoreSimulation {
  return simulate(design, options) as CoreSimulation;
}

export interface CoreFrame {
  readonly samples: readonly Point[];
  /** The number of bins, if the core pads the samples. */
  readonly size?: number;
  /** Runs before the frame's first sample, to configure the core. */
  readonly prepare?: () => Process | undefined;
}

export interface CoreResult {
  readonly bins: Point[];
  readonly overflow: boolean;
  /** The cycles in which these beats passed. */
  readonly cycles: { firstSample: number; lastSample: number; firstBin: number; lastBin: number };
}

const PATIENCE = 1_000_000;

/** Transforms the frames back to back. */
export function streamFrames(
  sim: CoreSimulation,
  frames: readonly CoreFrame[],
  pace: StreamOptions = {},
): CoreResult[] {
  let seed = pace.seed ?? 1;
  const nextPace = () => ({ timeout: PATIENCE, ...pace, seed: seed++ });
  function* feed() {
    const cycles = [];
    for (const { samples, prepare } of frames) {
      yield* prepare?.() ?? [];
      yield* send(sim, 'samples', samples.slice(0, 1), nextPace());
      const firstSample = sim.cycle - 1;
      yield* send(sim, 'samples', samples.slice(1), nextPace());
      cycles.push({ firstSample, lastSample: sim.cycle - 1 });
    }
    return cycles;
  }
  function* drain() {
    const received = [];
    for (const { samples, size = samples.length } of frames) {
      const first = yield* receive(sim, 'bins', 1, nextPace());
      const firstBin = sim.cycle - 1;
      const beats = first.concat(yield* receive(sim, 'bins', size - 1, nextPace()));
      received.push({ beats, firstBin, lastBin: sim.cycle - 1 });
    }
    return received;
  }
  const [sent, received] = sim.run(feed(), drain());
  return received.map(({ beats, ...cycles }, frame) => ({
    bins: beats.map(({ value }) => value),
    overflow: Boolean(beats[beats.length - 1].overflow),
    cycles: { ...sent[frame], ...cycles },
  }));
}

export const asFrames = (frames: readonly Point[][]): CoreFrame[] => frames.map((samples) => ({ samples }));

/** Against double precision divided by `divisor`, with signal and error summed over all the frames. */
export function accuracyOver(
  frames: readonly Point[][],
  results: readonly { bins: Point[] }[],
  divisor: number,
): Accuracy {
  return accuracy(
    frames.flatMap((samples) => scaled(exactDft(samples), 1 / divisor)),
    results.flatMap(({ bins }) => bins),
  );
}

/** From now on, notes what `read` gives in each cycle in which the inner signal `strobe` is high. */
export function watch<T extends object>(sim: CoreSimulation, strobe: string, read: () => T): (T & { cycle: number })[] {
  const notes: (T & { cycle: number })[] = [];
  const look = () => sim.peek(strobe) && notes.push({ cycle: sim.cycle, ...read() });
  sim.spawn(function* () {
    for (;;) yield* atEdge(look);
  });
  return notes;
}

/** How many of the numbers equal those of a table, whose rows are numbers separated by spaces. */
export function matchesOf(table: readonly string[], measured: readonly (number | string)[]): string {
  const wanted = table.flatMap((row) => row.split(' '));
  const matches = wanted.filter((entry, index) => entry === String(measured[index]));
  return `${matches.length} of ${Math.max(wanted.length, measured.length)}`;
}
