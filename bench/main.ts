// `npm run bench`, or `npm run bench -- [--json] [name ...]` for some of its parts.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { alignedTable, json } from '../cli/printing.js';
import { BENCHMARKS } from './circuits.js';
import { throughput } from './throughput.js';

const args = process.argv.slice(2);
const names = args.filter((arg) => arg !== '--json');
const known = BENCHMARKS.map(({ name }) => name);
const missing = ['verilator', 'iverilog'].filter((program) => spawnSync(program, ['-V']).error);
if (missing.length > 0 || names.some((name) => !known.includes(name))) {
  console.error(
    missing.length > 0
      ? `The benchmark needs ${missing.join(' and ')}: \`apt install verilator iverilog g++ make\`.`
      : `The parts are ${known.join(', ')}.`,
  );
  process.exit(2);
}

const isChosen = ({ name }: { name: string }) => {
  const chosen = names.length === 0 || names.includes(name);
  return chosen;
};
const speeds = BENCHMARKS.filter(isChosen).map((benchmark) => {
  console.error(`measuring ${benchmark.name}`);
  return throughput(benchmark);
});
const geometricMean = speeds.reduce((product, { ratio }) => product * ratio, 1) ** (1 / speeds.length);
const machine = `${cpus().length} x ${cpus()[0].model}, Node ${process.version}`;

const rounded = (value: number) => Number(value.toPrecision(3)).toLocaleString('en');
const speedRows = speeds.map((each) => [
  each.name,
  ...[each.gatewright, each.verilator, each.icarus].map(rounded),
  each.ratio.toFixed(2),
  each.checksumsAgree ? `${each.checksum} equal` : 'DIFFERENT',
]);
const report = [
  `${machine}\n`,
  alignedTable([
    ['Cycles per second', 'Gatewright', 'Verilator', 'Icarus', 'Ratio', 'Checksums'],
    ...speedRows,
    ['geometric mean', '', '', '', geometricMean.toFixed(2), ''],
  ]),
];
process.stdout.write(args.includes('--json') ? json({ machine, speeds, geometricMean }) : report.join('\n'));
if (speeds.some(({ checksumsAgree }) => !checksumsAgree)) process.exitCode = 1;
