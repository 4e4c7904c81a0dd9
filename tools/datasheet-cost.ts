// A datasheet's tables of cost: from the netlist, and from synthesis.
import { show } from '../dsl/backend.js';
import { refuse, type Statistics } from '../dsl/index.js';
import { blocks, code, inline, table } from './datasheet-markdown.js';
import type { Synthesis } from './synthesize.js';

const COUNTED = {
  registerBits: 'Register bits',
  ramBits: 'RAM bits',
  romBits: 'ROM bits',
  multipliers: 'Multipliers',
  dividers: 'Dividers',
  adders: 'Adders',
  multiplexerBits: 'Multiplexer bits',
} as const;

const SYNTHESIZED = {
  luts: 'LUTs',
  flipFlops: 'Flip-flops',
  dsps: 'DSP slices',
  blockRams: 'Block RAMs',
  logicDepth: 'Logic depth',
} as const;

const MEMORY_KINDS = { ram: 'RAM', singlePort: 'single-port RAM', rom: 'ROM' } as const;

export type SynthesisByLabel = Readonly<
  Record<string, Pick<Synthesis, 'luts' | 'flipFlops' | 'dsps' | 'blockRams' | 'logicDepth'>>
>;

const keysOf = <Labels extends object>(labels: Labels) => Object.keys(labels) as (keyof Labels)[];

/** Banks that differ only in their numbers share a row. */
function memoriesTable(memories: Statistics['memories']): string {
  const groups = new Map<string, Statistics['memories']>();
  for (const memory of memories) {
    const key = JSON.stringify({ ...memory, name: memory.name.replace(/\d+/g, '') });
    groups.set(key, [...(groups.get(key) ?? []), memory]);
  }
  const rows = [...groups.values()].map((group) => {
    const [{ name, kind, depth, width, readPorts, writePorts }] = group;
    const names = code(name) + (group.length > 1 ? ` to ${code(group[group.length - 1].name)}` : '');
    return [names, group.length, MEMORY_KINDS[kind], depth, width, readPorts, writePorts];
  });
  return table(['Memory', 'Count', 'Kind', 'Words', 'Width', 'Read ports', 'Write ports'], rows);
}

export function synthesisTable(results: SynthesisByLabel): string {
  const rows = Object.entries(results).map(([label, result]) => {
    const figures = keysOf(SYNTHESIZED).map((key) => result?.[key]);
    if (!figures.every(Number.isFinite)) {
      refuse(
        `\`synthesis\` holds results of synthesize by label, but its ${show(label)} is ${show(result)}.`,
        "Write { ice40: await synthesize(design, { target: 'ice40' }) }.",
      );
    }
    return [inline(label), ...figures];
  });
  return table(['After synthesis', ...Object.values(SYNTHESIZED)], rows);
}

export function costSection(counts: Statistics, synthesis: SynthesisByLabel): string {
  return blocks([
    table(Object.values(COUNTED), [
      keysOf(COUNTED).map((key) => (key === 'dividers' ? counts[key] || '' : counts[key])),
    ]),
    memoriesTable(counts.memories),
    synthesisTable(synthesis),
  ]);
}
