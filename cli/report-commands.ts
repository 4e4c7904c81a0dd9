// `list`, `verilog`, `synth` and `reproduce`.
import { catalogue } from '../designs/catalogue.js';
import { type ClaimResult, reproduce as measureClaims } from '../designs/claims.js';
import type { Design } from '../designs/design.js';
import { GatewrightError } from '../dsl/index.js';
import { toVerilog } from '../emit/index.js';
import { type SynthesisOptions, synthesize } from '../tools/index.js';
import { Output } from './files.js';
import { loadDesign, parseOptions } from './load-design.js';
import { alignedTable, json, progress } from './printing.js';

interface Flags {
  readonly param?: string[];
  readonly output?: string;
  readonly json?: boolean;
}

async function designsFor(name: string | undefined): Promise<readonly Design[]> {
  return name === undefined ? catalogue : [await loadDesign(name)];
}

export async function list(name: string | undefined, flags: Flags): Promise<void> {
  const entries = (await designsFor(name)).map((design) => ({
    name: design.name,
    summary: design.summary,
    options: Object.fromEntries(
      Object.entries(design.options).map(([key, each]) => [
        key,
        { default: each.default ?? null, legal: each.legal, summary: each.summary },
      ]),
    ),
  }));
  const describe = (entry: (typeof entries)[number]) => {
    const options = Object.entries(entry.options).map(([key, each]) => [
      `  ${key}${each.default === null ? '' : `=${String(each.default)}`}`,
      `${each.summary}: ${each.legal}`,
    ]);
    return `${entry.name}\n  ${entry.summary}\n${options.length > 0 ? alignedTable(options) : ''}`;
  };
  new Output(flags.output).commit(flags.json ? json(entries) : entries.map(describe).join('\n'));
}

export async function verilog(name: string, flags: Flags & { readonly initialValues: boolean }): Promise<void> {
  const design = (await loadDesign(name)).build(parseOptions(flags.param));
  new Output(flags.output).commit(toVerilog(design, { initialValues: flags.initialValues }));
}

export async function synth(name: string, flags: Flags & Pick<SynthesisOptions, 'target' | 'timeout'>): Promise<void> {
  const design = (await loadDesign(name)).build(parseOptions(flags.param));
  const output = new Output(flags.output);
  const start = Date.now();
  const onProgress = (pass: string) => progress(`${Math.round((Date.now() - start) / 1000)} s  ${pass}`);
  const { luts, flipFlops, dsps, blockRams, logicDepth } = await synthesize(design, {
    target: flags.target,
    timeout: flags.timeout,
    onProgress,
  });
  progress('');
  const rows = [
    ['LUTs', luts],
    ['Flip-flops', flipFlops],
    ['DSP slices', dsps],
    ['Block RAMs', blockRams],
    ['Logic depth', logicDepth],
  ];
  output.commit(flags.json ? json({ luts, flipFlops, dsps, blockRams, logicDepth }) : alignedTable(rows));
}

export async function reproduce(name: string | undefined, flags: Flags): Promise<void> {
  const designs = await designsFor(name);
  if (designs[0].claims.length === 0) {
    throw new GatewrightError(
      `${name} makes no claims.\nExport \`claims\`: an array of { claim, published, measure }, where measure() returns { measured, holds }.`,
    );
  }
  const output = new Output(flags.output);
  const results: ClaimResult[] = [];
  for (const design of designs) {
    for await (const result of measureClaims(design))
      progress(`${results.push(result)} claims measured; now ${design.name}`);
  }
  progress('');
  const verdict = ({ holds, shortfall }: ClaimResult) =>
    holds ? 'yes' : shortfall ? `not reached: ${shortfall}` : 'NO';
  const tableOf = (design: Design) => {
    const rows = results
      .filter((result) => result.design === design.name)
      .map((result) => [result.claim, result.basis ?? '', result.published, result.measured, verdict(result)]);
    return alignedTable([[design.name, 'basis', 'published', 'measured', 'holds'], ...rows]);
  };
  output.commit(flags.json ? json(results) : designs.map(tableOf).join('\n'));
  console.error(`${results.filter((result) => result.holds).length} of ${results.length} claims hold.`);
  if (results.some(({ holds, shortfall }) => !holds && !shortfall)) process.exitCode = 1;
}
