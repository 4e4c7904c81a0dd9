// `run` and `wave`.
import { extname } from 'node:path';
import type { RunRequest } from '../designs/design.js';
import { GatewrightError } from '../dsl/index.js';
import { toPlotSvg, toWaveDrom, toWaveDromSvg, vcdStream } from '../emit/index.js';
import { isSameFile, Output, readInput } from './files.js';
import { loadDesign, parseOptions } from './load-design.js';
import { csv, json, note } from './printing.js';
import { parseTextTable } from './text-table.js';
import { isWav, parseWav } from './wav.js';

interface WorkloadFlags {
  readonly param?: string[];
  readonly input?: string;
  readonly raw?: boolean;
  readonly channel?: number;
  readonly output?: string;
  readonly plot?: string;
  readonly cycles?: [number, number];
}

function requestFor({ input: path, raw, channel, output, plot }: WorkloadFlags): {
  request: RunRequest;
  notes: string[];
} {
  if (plot !== undefined && plot === output) throw new GatewrightError(`-o and --plot both name ${plot}.`);
  if (path === undefined) return { request: { raw }, notes: [] };
  if ([output, plot].some((result) => result !== undefined && isSameFile(path, result)))
    throw new GatewrightError(`the result would overwrite the input, ${path}.`);
  const bytes = readInput(path);
  if (!isWav(bytes) && channel !== undefined)
    throw new GatewrightError(`--channel is for WAV files, and ${path} is not one.`);
  const { table, notes } = isWav(bytes)
    ? parseWav(bytes, path, { channel, raw })
    : { table: parseTextTable(bytes, path), notes: [] };
  return { request: { input: table, raw }, notes };
}

export async function run(name: string, flags: WorkloadFlags): Promise<void> {
  if (flags.plot !== undefined && extname(flags.plot).toLowerCase() !== '.svg')
    throw new GatewrightError(`--plot writes SVG, so ${flags.plot} must end in .svg.`);
  const design = await loadDesign(name);
  const { request, notes } = requestFor(flags);
  const [output, plotFile] = [new Output(flags.output), flags.plot === undefined ? undefined : new Output(flags.plot)];
  const { header, rows, summary, plot } = design.run(parseOptions(flags.param), request);
  plotFile?.commit(toPlotSvg(plot));
  output.commit(csv([header, ...rows]));
  note([...notes, ...summary]);
}

export async function wave(name: string, flags: WorkloadFlags & { readonly output: string }): Promise<void> {
  const format = extname(flags.output).toLowerCase();
  if (!['.svg', '.json', '.vcd'].includes(format))
    throw new GatewrightError(`${flags.output} must end in .svg, .json or .vcd.`);
  if (format === '.vcd' && flags.cycles)
    throw new GatewrightError('--cycles is for diagrams; a VCD holds the whole run.');
  const design = await loadDesign(name);
  const { request, notes } = requestFor(flags);
  const output = new Output(flags.output);
  const simulation = {
    trace: design.traced ?? (format === '.vcd' ? ('all' as const) : true),
    ...(format === '.vcd' && { traceTo: vcdStream(output.write) }),
  };
  const { sim, diagram, summary } = design.run(parseOptions(flags.param), { ...request, simulation });
  const view = { ...diagram, ...(flags.cycles && { cycles: flags.cycles }) };
  sim.finish();
  output.commit(
    format === '.vcd' ? '' : format === '.svg' ? toWaveDromSvg(sim.trace, view) : json(toWaveDrom(sim.trace, view)),
  );
  note([...notes, ...summary]);
}
