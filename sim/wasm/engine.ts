// The fast engine: the program as WebAssembly, with all its state in one linear memory.
import type { Memory, Node } from '../../dsl/backend.js';
import { GatewrightError } from '../../dsl/index.js';
import type { Engine, Reader, Writer } from '../engine.js';
import type { Program } from '../program.js';
import { CompiledProgram } from './compile.js';
import { limbCount } from './layout.js';

type Run = (count: number, pastStops: number) => number;

const PAGE_BYTES = 65536;
const HALF = 2 ** 32;

const compiledPrograms = new WeakMap<Program, CompiledProgram>();

function withMemory<T>(bytes: number, allocate: () => T): T {
  try {
    return allocate();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new GatewrightError(
      `could not get ${Math.ceil(bytes / 2 ** 20)} MiB of WebAssembly memory: ${error.message}\n` +
        'Each live simulator also reserves about 10 GiB of address space, which `ulimit -v` can forbid.\n' +
        "Run Node with --disable-wasm-trap-handler, or simulate with { engine: 'interpreter' }.",
      { cause: error },
    );
  }
}

export class WasmEngine implements Engine {
  private readonly compiled: CompiledProgram;
  private readonly memory: WebAssembly.Memory;
  private halves = new Uint32Array(0);
  private view: DataView = new DataView(this.halves.buffer);
  private readonly edges = new Map<number, Run>();
  private lastTriggers = -1;
  private lastEdge: Run = () => 0;
  /** For each group of readers, whether its values are up to date. */
  private readonly groups: { isSettled: boolean }[] = [];
  private anySettled = false;

  constructor(program: Program) {
    this.compiled = compiledPrograms.get(program) ?? new CompiledProgram(program);
    compiledPrograms.set(program, this.compiled);
    const { size } = this.compiled.layout;
    this.memory = withMemory(size, () => new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_BYTES) + 1 }));
    this.fitLayout();
  }

  /** Compiling another module claims more memory. */
  private fitLayout(): void {
    const { size } = this.compiled.layout;
    const missing = size - this.memory.buffer.byteLength;
    if (missing > 0) withMemory(size, () => this.memory.grow(Math.ceil(missing / PAGE_BYTES)));
    this.halves = new Uint32Array(this.memory.buffer);
    this.view = new DataView(this.memory.buffer);
  }

  private instantiate(module: WebAssembly.Module): Run {
    this.fitLayout();
    return new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports.run as Run;
  }

  private unsettle(): void {
    if (!this.anySettled) return;
    for (const group of this.groups) group.isSettled = false;
    this.anySettled = false;
  }

  private load(address: number, width: number): bigint {
    if (width <= 32) return BigInt(this.halves[address / 4]);
    let code = 0n;
    for (let limb = limbCount(width) - 1; limb >= 0; limb--)
      code = (code << 64n) | this.view.getBigUint64(address + 8 * limb, true);
    return code;
  }

  private store(address: number, width: number, code: bigint): void {
    if (width <= 32) this.halves[address / 4] = Number(code);
    else
      for (let limb = 0; limb < limbCount(width); limb++)
        this.view.setBigUint64(address + 8 * limb, code >> BigInt(64 * limb), true);
    this.unsettle();
  }

  writer(node: Node): Writer {
    if (node.width === 0) return { set: () => undefined, setBig: () => undefined };
    const address = this.compiled.layout.slotOf(node);
    const index = address / 4;
    const set = (code: number) => {
      if (node.width <= 32 && this.halves[index] === code) return;
      this.halves[index] = code;
      if (node.width > 32) this.halves[index + 1] = code / HALF;
      this.unsettle();
    };
    return { set, setBig: (code) => this.store(address, node.width, code) };
  }

  readers(nodes: readonly Node[]): Reader[] {
    const { places, module } = this.compiled.probe(nodes);
    this.fitLayout();
    const compute = module && this.instantiate(module);
    const group = { isSettled: false };
    if (compute) this.groups.push(group);
    const settle = () => {
      compute?.(1, 0);
      group.isSettled = this.anySettled = true;
    };
    return places.map(({ address, isComputed }, position) => {
      const { width } = nodes[position];
      const index = address / 4;
      return {
        get: () => {
          if (isComputed && !group.isSettled) settle();
          return width > 32 ? this.halves[index] + this.halves[index + 1] * HALF : this.halves[index];
        },
        getBig: () => {
          if (isComputed && !group.isSettled) settle();
          return this.load(address, width);
        },
      };
    });
  }

  private edgeFor(triggers: number): Run {
    const edge = this.edges.get(triggers) ?? this.instantiate(this.compiled.edge(triggers));
    this.edges.set(triggers, edge);
    return edge;
  }

  repeat(pattern: readonly number[], times: number): number {
    const edges = pattern.map((triggers) => this.edgeFor(triggers));
    this.unsettle();
    for (let round = 0; round < times; round++) {
      for (let index = 0; index < edges.length; index++)
        if (edges[index](1, 0) === 0) return round * edges.length + index;
    }
    return times * edges.length;
  }

  run(triggers: number, count: number, pastStops: boolean): number {
    if (triggers !== this.lastTriggers) {
      this.lastEdge = this.edgeFor(triggers);
      this.lastTriggers = triggers;
    }
    this.unsettle();
    return this.lastEdge(count, pastStops ? 1 : 0);
  }

  readWord(memory: Memory, address: number): bigint {
    const { address: base, wordBytes } = this.compiled.layout.placeOf(memory);
    const at = base + address * wordBytes;
    if (wordBytes >= 8) return this.load(at, memory.width);
    return BigInt(
      wordBytes === 4
        ? this.view.getUint32(at, true)
        : wordBytes === 2
          ? this.view.getUint16(at, true)
          : this.view.getUint8(at),
    );
  }

  writeWord(memory: Memory, address: number, code: bigint): void {
    const { address: base, wordBytes } = this.compiled.layout.placeOf(memory);
    const at = base + address * wordBytes;
    if (wordBytes >= 8) return this.store(at, memory.width, code);
    this.view[wordBytes === 4 ? 'setUint32' : wordBytes === 2 ? 'setUint16' : 'setUint8'](at, Number(code), true);
    this.unsettle();
  }
}
