// `npm run bench`, or `npm run bench -- [--json] [name ...]` for some of its parts.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { alignedTable, json } from '../cli/printing.js';
import { BENCHMARKS } from './circuits.js';
import { MEASURES } from './measures.js';
import { throughput } from './throughput.js';

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}

const args = process.argv.slice(2);
const names = args.filter((arg) => arg !== '--json');
const known = [...BENCHMARKS.map(({ name }) => name), ...Object.keys(MEASURES)];
if (names.some((name) => !known.includes(name))) stop(`The parts are ${known.join(', ')}.`);
if (['verilator', 'iverilog'].some((program) => spawnSync(program, ['-V']).error)) {
  stop('The benchmark needs Verilator and Icarus: `apt install verilator iverilog g++ make`.');
}

function measure<T>(name: string, run: () => T): T[] {
  if (names.length > 0 && !names.includes(name)) return [];
  console.error(`measuring ${name}`);
  return [run()];
}

const speeds = BENCHMARKS.flatMap((benchmark) => measure(benchmark.name, () => throughput(benchmark)));
const measures = Object.entries(MEASURES).flatMap(([name, run]) => measure(name, () => [name, run()] as const));
const geometricMean = speeds.reduce((product, { ratio }) => product * ratio, 1) ** (1 / speeds.length);
const machine = `${cpus().length} x ${cpus()[0].model}, Node ${process.version}`;

const rounded = (value: number) => Number(value.toPrecision(3)).toLocaleString('en');
const speedRows = [
  ['Cycles per second', 'Gatewright', 'Verilator', 'Icarus', 'Ratio', 'Checksums'],
  ...speeds.map((each) => [
    each.name,
    ...[each.gatewright, each.verilator, each.icarus, each.ratio].map(rounded),
    each.checksumsAgree ? `${each.checksum} equal` : 'DIFFERENT',
  ]),
  ['geometric mean', '', '', '', rounded(geometricMean), ''],
];
const measureRows = measures.flatMap(([name, figures]) =>
  Object.entries(figures).map(([figure, value], index) => [index === 0 ? name : '', figure, rounded(value)]),
);
const tables = [...(speeds.length > 0 ? [speedRows] : []), ...(measures.length > 0 ? [measureRows] : [])].map(
  alignedTable,
);
process.stdout.write(
  args.includes('--json')
    ? json({ machine, speeds, geometricMean, measures: Object.fromEntries(measures) })
    : [`${machine}\n`, ...tables].join('\n'),
);
if (speeds.some(({ checksumsAgree }) => !checksumsAgree)) process.exitCode = 1;
