// How soon the first results come, and how the cost grows with a design's size and with the number of simulators.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { toVerilog } from 'gatewright/emit';
import { simulate } from 'gatewright/sim';
import { counter } from '../examples/counter.js';
import { radix4 } from './circuits.js';
import { buildVerilator } from './rivals.js';
import { timingOf } from './throughput.js';
import { inFolder } from './timing.js';

const pathOf = (name: string) => fileURLToPath(new URL(name, import.meta.url));

function wallSeconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

export interface ColdRun {
  /** Wall seconds from the generator's call to the last of the cycles. */
  readonly toCycles: number;
  /** CPU seconds for that and for emitting the Verilog. */
  readonly cpu: number;
  readonly megabytes: number;
}

/** What a script prints in a fresh process, with the built package. */
function resultOf<Result>(script: string, ...args: string[]): Result {
  const env = { ...process.env, TSX_TSCONFIG_PATH: pathOf('../tsconfig.loader.json') };
  return JSON.parse(
    execFileSync(process.execPath, ['--import', 'tsx', pathOf(script), ...args], { encoding: 'utf8', env }),
  );
}

/** Builds, simulates and emits a benchmark, or a mesh of that many nodes. */
export function coldRun(design: string | number, cycles: number): ColdRun {
  return resultOf('cold-run.ts', String(design), String(cycles));
}

export function filesLoadedByImport(): string[] {
  return resultOf('loaded-files.ts');
}

export function verilatorStartUp(cycles: number): number {
  const design = radix4();
  const [verilog, timing] = [toVerilog(design), timingOf(design)];
  return inFolder((folder) => wallSeconds(() => buildVerilator(verilog, timing, folder)(cycles)));
}

/** Resident megabytes after half of the simulators, and after all. */
export function manySimulators(count: number): number[] {
  return [0, 1].map(() => {
    for (let made = 0; made < count / 2; made++) simulate(counter).tick();
    return process.memoryUsage.rss() / 2 ** 20;
  });
}

export function portAccess(): { driven: number; running: number } {
  return inFolder((folder) => {
    const env = { ...process.env, GATEWRIGHT_BENCH_RESULT: join(folder, 'result.json') };
    execFileSync(process.execPath, [pathOf('../node_modules/vitest/vitest.mjs'), 'run', '--mode', 'bench'], {
      env,
      stdio: 'pipe',
    });
    return JSON.parse(readFileSync(env.GATEWRIGHT_BENCH_RESULT, 'utf8'));
  });
}

/** All of `designs/`, with everything that it imports. */
export function typeCheckSeconds(): number {
  return wallSeconds(() =>
    execFileSync(process.execPath, [
      pathOf('../node_modules/typescript/bin/tsc'),
      '-p',
      pathOf('tsconfig.catalogue.json'),
    ]),
  );
}
