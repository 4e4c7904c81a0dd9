// One design from nothing, in a process of its own, so that no code is warm and the peak memory is its own.
import { toVerilog } from 'gatewright/emit';
import { simulate } from 'gatewright/sim';
import { BENCHMARKS } from './circuits.js';
import { mesh } from './mesh.js';

const [which, cycles] = process.argv.slice(2);
const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
const design = BENCHMARKS.find(({ name }) => name === which)?.build() ?? mesh(Number(which));
simulate(design).tick(Number(cycles));
const toCycles = (performance.now() - start) / 1000;
toVerilog(design);
const { user, system } = process.cpuUsage(cpuBefore);
const megabytes = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ toCycles, cpu: (user + system) / 1e6, megabytes }));
