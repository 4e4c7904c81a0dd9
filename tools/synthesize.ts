import { checkChoice, checkKeys, elaborate } from '../dsl/backend.js';
import type { AnyCircuit } from '../dsl/index.js';
import { toVerilog } from '../emit/index.js';
import { checkTimeout } from './program.js';
import { type CellKind, type Target, type TargetName, TARGETS } from './targets.js';
import { printedBy } from './yosys.js';

/** The options of `synthesize`. */
export interface SynthesisOptions {
  /** The FPGA family. */
  readonly target: TargetName;
  /** In seconds; an hour by default. */
  readonly timeout?: number;
  /** Hears the name of each pass as it starts. */
  readonly onProgress?: (pass: string) => void;
}

/** What a design takes after synthesis, before placement and routing. */
export interface Synthesis {
  /** With those that serve as RAM or shift registers. */
  readonly luts: number;
  readonly flipFlops: number;
  readonly dsps: number;
  /** On Xilinx parts in 36-kilobit blocks, an 18-kilobit one being a half. */
  readonly blockRams: number;
  /** The most LUTs in series between ports, flip-flops, RAMs and DSP slices. */
  readonly logicDepth: number;
  /** How many of `luts` are RAM. */
  readonly lutRams: number;
  /** The count of each of the vendor's cells. */
  readonly cells: Readonly<Record<string, number>>;
}

interface Cell {
  readonly type: string;
  readonly port_directions?: Record<string, string>;
  readonly connections: Record<string, (number | string)[]>;
}

function logicDepth(cells: readonly Cell[], kindOf: (cell: Cell) => CellKind): number {
  const netsOf = (cell: Cell, direction: string) =>
    Object.entries(cell.connections).flatMap(([port, nets]) =>
      cell.port_directions?.[port] === direction ? nets.map((net) => ({ port, net })) : [],
    );
  const logic = cells.filter((cell) => kindOf(cell).levels);
  const drivers = new Map(logic.flatMap((cell) => netsOf(cell, 'output').map(({ net }) => [net, cell] as const)));
  const depths = new Map<Cell, number>();
  const entered = new Set<Cell>();
  let deepest = 0;
  for (const pending = [...logic]; pending.length > 0;) {
    const cell = pending[pending.length - 1];
    const inputs = netsOf(cell, 'input')
      .filter(({ net }) => typeof net === 'number')
      .map(({ port, net }) => ({ port, driver: drivers.get(net) }));
    if (!entered.has(cell)) {
      entered.add(cell);
      for (const { driver } of inputs) if (driver && !entered.has(driver)) pending.push(driver);
      continue;
    }
    const through = inputs.map(
      ({ port, driver }) => ((driver && depths.get(driver)) ?? 0) + (kindOf(cell).levels?.(port) ?? 0),
    );
    depths.set(cell, Math.max(0, ...through));
    deepest = Math.max(deepest, ...through);
    pending.pop();
  }
  return deepest;
}

/** Maps a circuit to an FPGA family with Yosys, and counts what it takes. */
export async function synthesize(design: AnyCircuit, options: SynthesisOptions): Promise<Synthesis> {
  checkChoice('`target`', options?.target, Object.keys(TARGETS));
  checkKeys('synthesize', options, ['target', 'timeout', 'onProgress']);
  const { timeout = 3600, onProgress } = options;
  checkTimeout(timeout);
  const target: Target = TARGETS[options.target];
  const { name } = elaborate(design).top;
  const onLine = (line: string) => {
    const pass = /^\d+(\.\d+)?\. Executing (.*?)\.?$/.exec(line)?.[2];
    if (pass) onProgress?.(pass);
  };
  const commands = [
    'read_verilog design.v',
    `${target.flow} -top ${name}`,
    'setattr -unset src; opt_clean -purge',
    `json ${name}`,
  ];
  const json = await printedBy(commands, { 'design.v': toVerilog(design) }, { seconds: timeout, onLine });

  const all: Cell[] = Object.values(JSON.parse(json).modules[name]?.cells ?? {});
  const placed = all.filter((cell) => cell.type !== '$scopeinfo');
  const cells: Record<string, number> = {};
  for (const type of placed.map((cell) => cell.type).sort()) cells[type] = (cells[type] ?? 0) + 1;
  const kinds = new Map(
    Object.keys(cells).map((type) => [type, target.cells.find(([pattern]) => pattern.test(type))?.[1]]),
  );
  const kindOf = ({ type }: Cell) => kinds.get(type) ?? {};
  const count = (key: Exclude<keyof CellKind, 'levels'>) =>
    placed.reduce((total, cell) => total + (kindOf(cell)[key] ?? 0), 0);
  return {
    luts: count('luts'),
    flipFlops: count('flipFlops'),
    dsps: count('dsps'),
    blockRams: count('blockRams'),
    logicDepth: logicDepth(placed, kindOf),
    lutRams: count('lutRams'),
    cells,
  };
}
