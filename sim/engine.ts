import type { Memory, Node } from '../dsl/backend.js';

/** Reads one node's settled bit pattern. */
export interface Reader {
  /** For nodes of up to 53 bits. */
  get(): number;
  getBig(): bigint;
}

/** Overwrites an input or a register with a bit pattern that is known to fit. */
export interface Writer {
  /** For nodes of up to 53 bits. */
  set(code: number): void;
  setBig(code: bigint): void;
}

export const wordCount = (width: number): number => Math.ceil(width / 32);

/** Runs a program. All state starts at zero; resets, time and names are the simulator's business. */
export interface Engine {
  writer(node: Node): Writer;
  /** Readers for nodes that are likely to be read together. */
  readers(nodes: readonly Node[]): Reader[];
  /** Reads all of `nodes` at once, each as `wordCount(width)` words, lowest first. They hold until the next call. */
  sampler(nodes: readonly Node[]): () => Int32Array;
  /**
   * Takes the clock edges in the mask `triggers`, up to `count` times, and returns how many times it did. It returns
   * early, before an edge at which one of the program's stops holds; `pastStops` lets the first edge through.
   */
  run(triggers: number, count: number, pastStops: boolean): number;
  /** Takes each mask of `pattern` in turn, `times` over. It returns the number of edges taken, early at a stop. */
  repeat(pattern: readonly number[], times: number): number;
  readWord(memory: Memory, address: number): bigint;
  writeWord(memory: Memory, address: number, code: bigint): void;
}
