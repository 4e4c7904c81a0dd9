// Turns the solver's table of inputs into a trace of our own simulator.
import type { Netlist } from '../dsl/backend.js';
import { type AnyCircuit, GatewrightError } from '../dsl/index.js';
import { simulate, type Trace } from '../sim/index.js';

function parseInputs(table: string): Map<string, bigint>[] {
  const cycles: Map<string, bigint>[] = [];
  for (const [, step, name, bits] of table.matchAll(/^ +(\d+) +\\(\S+) +\S+ +\S+ +([01x]+)$/gm)) {
    (cycles[Number(step) - 1] ??= new Map()).set(name, BigInt(`0b${bits.replaceAll('x', '0')}`));
  }
  return cycles;
}

export function counterexample(
  design: AnyCircuit,
  netlist: Netlist,
  table: string,
  length: number,
): { trace: Trace; failure: string } {
  const inputs = parseInputs(table);
  const sim = simulate(design, { trace: 'all', onPrint: () => undefined });
  const blank = sim.trace;
  const [{ period }] = blank.clocks;
  const times = Array.from({ length }, (_, cycle) => cycle * period);
  const signals = blank.signals.map((signal) => ({
    ...signal,
    times,
    codes: times.map((_, cycle) => inputs[cycle]?.get(signal.name) ?? signal.codes[0]),
  }));
  try {
    sim.play({ ...blank, signals, end: times[length - 1] });
    sim.tick();
  } catch (error) {
    if (!(error instanceof GatewrightError)) throw error;
    return { trace: sim.trace, failure: error.message };
  }
  throw new Error(
    `Yosys refutes ${netlist.top.name}, but its counterexample does not fail in simulation. This is a fault in Gatewright.`,
  );
}
