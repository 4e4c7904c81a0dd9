// Cycles per second beside Verilator and Icarus, with checksums compared.
import type { AnyCircuit } from 'gatewright';
import { toVerilog } from 'gatewright/emit';
import { simulate } from 'gatewright/sim';
import type { Benchmark } from './circuits.js';
import { buildVerilator, runIcarus, type Timing } from './rivals.js';
import { cpuSeconds, inFolder, interleavedMedians } from './timing.js';

export function timingOf(design: AnyCircuit, clocks: Timing['clocks'] = { clk: 10 }): Timing {
  const { signals } = simulate(design, { trace: true, engine: 'interpreter' }).trace;
  return {
    clocks,
    resets: Object.fromEntries(
      signals.filter(({ role }) => role === 'reset').map(({ name, codes }) => [name, Number(codes[0])]),
    ),
  };
}

export function throughput({ name, build, cycles, clocks }: Benchmark) {
  const design = build();
  const [verilog, timing] = [toVerilog(design), timingOf(design, clocks)];
  const ours = (count: number) => {
    const sim = simulate(design, { clocks });
    return { seconds: cpuSeconds(() => sim.tick(count)), checksum: sim.outputs.checksum };
  };
  return inFolder((folder) => {
    const checksums = new Set<number>();
    const timed = (run: typeof ours) => () => {
      const { seconds, checksum } = run(cycles);
      checksums.add(checksum);
      return cycles / seconds;
    };
    const [gatewright, verilator] = interleavedMedians(timed(ours), timed(buildVerilator(verilog, timing, folder)));
    const icarus = runIcarus(verilog, timing, folder);
    const checksumsAgree = checksums.size === 1 && icarus.checksum === ours(icarus.cycles).checksum;
    return {
      name,
      gatewright,
      verilator,
      icarus: icarus.cycles / icarus.seconds,
      ratio: gatewright / verilator,
      checksum: [...checksums][0],
      checksumsAgree,
    };
  });
}
