// Elaborates, compiles and emits one large design, in a process of its own so that its peak memory is its own.
import { toVerilog } from 'gatewright/emit';
import { simulate } from 'gatewright/sim';
import { elaborate } from '../dsl/backend.js';
import { mesh } from './mesh.js';
import { cpuSeconds } from './timing.js';

const design = mesh(Number(process.argv[2]));
const phases = {
  elaborate: cpuSeconds(() => elaborate(design)),
  compile: cpuSeconds(() => simulate(design).tick()),
  emit: cpuSeconds(() => toVerilog(design)),
};
const seconds = phases.elaborate + phases.compile + phases.emit;
console.log(
  JSON.stringify({
    nodes: elaborate(design).flat.nodes.length,
    seconds,
    megabytes: process.resourceUsage().maxRSS / 1024,
    phases,
  }),
);
