#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError, Option } from 'commander';
import { TARGETS } from '../tools/targets.js';
import { addBankCommand } from './bank-command.js';
import { collect, cycleRange, wholeNumber } from './flags.js';
import { progress } from './printing.js';
import { list, reproduce, synth, verilog } from './report-commands.js';
import { run, wave } from './simulate-commands.js';

const MISTAKE = 2;

const program = new Command('gatewright')
  .description('Simulate, draw, synthesize and export hardware that is written in TypeScript.')
  .version(createRequire(import.meta.url)('gatewright/package.json').version)
  .exitOverride()
  .addHelpText(
    'after',
    `
Examples:
  gatewright list
  gatewright verilog fft-radix4-dsp -p size=1024 -p width=16 -o fft.v
  gatewright run fft-radix4-dsp --input speech.wav --plot spectrum.svg -o bins.csv
  gatewright wave counter.ts#counter -o counter.svg
  gatewright synth counter.ts#counter --target ice40`,
  );

function onDesign(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<design>', 'a name from `list`, or file.ts#export for your own circuit or generator')
    .option('-p, --param <key=value>', "set one of the design's options; may be repeated", collect);
}

function onWorkload(name: string, description: string): Command {
  return onDesign(name, description)
    .option('--input <file>', 'WAV, or text with a row per sample; without it a built-in workload runs')
    .option('--raw', 'samples are integer codes, not fractions of full scale')
    .option('--channel <n>', 'the channel of a WAV file, from 0', wholeNumber);
}

const OUTPUT = ['-o, --output <file>', 'write to a file, not to standard output'] as const;
const JSON_FLAG = ['--json', 'print JSON'] as const;

program
  .command('list')
  .description('show the catalogue, with each option and its default')
  .argument('[design]', 'just this one')
  .option(...JSON_FLAG)
  .option(...OUTPUT)
  .action(list);
onDesign('verilog', 'write one self-contained Verilog file')
  .option('--no-initial-values', 'for ASICs: leave out initial values')
  .option(...OUTPUT)
  .action(verilog);
onWorkload('run', 'simulate a workload, and print its results as CSV')
  .option('--plot <file.svg>', 'also plot the results')
  .option(...OUTPUT)
  .action(run);
onWorkload('wave', 'draw a timing diagram of the workload')
  .requiredOption('-o, --output <file>', 'ending in .svg, .json (WaveDrom) or .vcd')
  .option('--cycles <first-last>', 'the cycles to draw', cycleRange)
  .action(wave);
onDesign('synth', 'count what it takes on an FPGA, with Yosys')
  .addOption(new Option('--target <family>', 'the FPGA family').choices(Object.keys(TARGETS)).makeOptionMandatory())
  .option('--timeout <seconds>', 'give up after this long', wholeNumber)
  .option(...JSON_FLAG)
  .option(...OUTPUT)
  .action(synth);
program
  .command('reproduce')
  .description('measure published figures on the hardware')
  .argument('[design]', 'just this one')
  .option(...JSON_FLAG)
  .option(...OUTPUT)
  .action(reproduce);

addBankCommand(program);

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  progress('');
  // By name, because a user's file may have loaded its own copy of the package.
  if (error instanceof Error && error.name === 'GatewrightError') console.error(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : MISTAKE;
}
