// Writing 32 live signals to a VCD file, beside Verilator writing the same.
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { circuit, uint } from 'gatewright';
import { toVerilog, vcdStream } from 'gatewright/emit';
import { times } from 'gatewright/lib';
import { simulate } from 'gatewright/sim';
import { buildVerilator } from './rivals.js';
import { checksumOf, noise } from './self-driven.js';
import { timingOf } from './throughput.js';
import { cpuSeconds, inFolder, interleavedMedians } from './timing.js';

const CYCLES = 1_000_000;

export function tracing(): { gatewright: number; verilator: number } {
  const source = circuit('Source', {}, () => {
    const live = noise(
      times(31, (index) => uint([1, 8, 16, 24, 32][index % 5])),
      1,
    );
    return { live, checksum: checksumOf(live) };
  });
  // The logic is one level down, so that Verilator traces only the ports too.
  const design = circuit('Bench', {}, () => source({}));
  return inFolder((folder) => {
    const theirs = buildVerilator(toVerilog(design), timingOf(design), folder, { isTraced: true });
    // Neither side is timed while it opens, and so empties, its file of the round before.
    const ours = () => {
      const file = openSync(join(folder, 'gatewright.vcd'), 'w');
      const traceTo = vcdStream((chunk) => writeSync(file, chunk), { reuseChunks: true });
      const sim = simulate(design, { traceTo });
      return cpuSeconds(() => {
        sim.tick(CYCLES);
        sim.finish();
        closeSync(file);
      });
    };
    const [gatewright, verilator] = interleavedMedians(
      () => CYCLES / ours(),
      () => CYCLES / theirs(CYCLES).seconds,
    );
    return { gatewright, verilator };
  });
}
