// Samples signals into a trace, or into a sink.
import { flatNode, integerShape, type Node } from '../dsl/backend.js';
import { refuse } from '../dsl/index.js';
import type { Engine, Reader } from './engine.js';
import { everySignal, findSignals } from './lookup.js';
import type { Program } from './program.js';
import type { Code, MemoryLoad, Trace, TracedClock, TracedSignal, TraceHeader, TraceSink } from './trace.js';

/** Ports are always traced. A list adds inner signals by name, and `all` adds every named one. */
export type TraceChoice = boolean | 'all' | readonly string[];

export const DEFAULT_TRACE_LIMIT = 10_000_000;

type Source = TracedSignal & { readonly node: Node; readonly isInverted?: boolean };

function sourcesFor(program: Program, choice: TraceChoice): Source[] {
  const { flat, resets } = program.netlist;
  const bit = integerShape('uint', 1);
  const inner =
    choice === 'all'
      ? everySignal(flat)
      : typeof choice === 'boolean'
        ? []
        : choice.flatMap((name) => findSignals(flat, name));
  const sources: Source[] = [
    ...resets.map(({ port, activeLow }): Source => ({
      name: port,
      shape: bit,
      role: 'reset',
      node: program.resets.get(port) as Node,
      isInverted: activeLow,
    })),
    ...flat.ports.map(({ name, shape, direction, node }): Source => ({ name, shape, role: direction, node })),
    ...inner.map(({ name, shape, scope, node }): Source => ({
      name,
      shape,
      role: 'inner',
      node: flatNode(flat, scope, node),
    })),
  ];
  const names = new Set<string>();
  return sources.filter(({ name, shape }) => shape.width > 0 && !names.has(name) && names.add(name));
}

export class Recorder {
  private readonly header: TraceHeader;
  private readonly read: (() => Code)[];
  private readonly latest: (Code | undefined)[];
  private readonly changes: { times: number[]; codes: Code[] }[];
  private readonly loads: MemoryLoad[] = [];
  private changeCount = 0;

  constructor(
    program: Program,
    engine: Engine,
    clocks: readonly TracedClock[],
    choice: TraceChoice,
    private readonly options: { readonly sink?: TraceSink; readonly limit: number; readonly randomSeed?: number },
  ) {
    const sources = sourcesFor(program, choice);
    const signals = sources.map(({ name, shape, role }) => ({ name, shape, role }));
    this.header = { circuit: program.netlist.top.name, clocks, signals };
    const pick = (reader: Reader, { shape, isInverted }: Source) =>
      isInverted ? () => 1 - reader.get() : shape.width > 53 ? reader.getBig : reader.get;
    this.read = engine
      .readers(sources.map((source) => source.node))
      .map((reader, index) => pick(reader, sources[index]));
    this.latest = sources.map(() => undefined);
    this.changes = sources.map(() => ({ times: [], codes: [] }));
    options.sink?.begin(this.header);
  }

  /** Records the values that hold from `time` on. Call it when nothing more can change at that time. */
  sample(time: number): void {
    const { read, latest, changes } = this;
    const { sink, limit } = this.options;
    if (this.changeCount > limit) {
      refuse(
        `the trace has grown past its limit of ${limit} value changes.`,
        'Trace fewer signals or cycles, raise `traceLimit`, or stream it with { traceTo: vcdStream(write) }.',
      );
    }
    for (let index = 0; index < read.length; index++) {
      const code = read[index]();
      if (code === latest[index]) continue;
      latest[index] = code;
      if (sink) sink.change(time, index, code);
      else {
        changes[index].times.push(time);
        changes[index].codes.push(code);
        this.changeCount++;
      }
    }
  }

  noteLoad(load: MemoryLoad): void {
    if (!this.options.sink) this.loads.push(load);
  }

  /** Everything so far, with the cycle in progress as it stands now. */
  snapshot(now: number): Trace {
    if (this.options.sink) refuse('this simulation streams its trace to `traceTo`, so none is kept in memory.');
    const signals = this.header.signals.map((signal, index) => {
      const { times, codes } = this.changes[index];
      const code = this.read[index]();
      const isNew = code !== this.latest[index];
      return { ...signal, times: times.concat(isNew ? [now] : []), codes: codes.concat(isNew ? [code] : []) };
    });
    return { ...this.header, signals, loads: [...this.loads], end: now, randomSeed: this.options.randomSeed };
  }

  finish(now: number): void {
    if (!this.options.sink) return;
    this.sample(now);
    this.options.sink.end(now);
  }
}
