// Where each value lives in linear memory.
import type { Memory, Node } from '../../dsl/backend.js';
import { bitsFor } from '../../dsl/index.js';
import { limbCount } from './limbs.js';

export interface MemoryPlace {
  readonly address: number;
  /** The size of each load or store: 1, 2, 4 or 8 bytes. */
  readonly limbBytes: number;
  readonly wordBytes: number;
}

export class Layout {
  size = 0;
  private readonly slots = new Map<Node, number>();
  private readonly places = new Map<Memory, MemoryPlace>();

  allocate(bytes: number): number {
    const address = this.size;
    this.size += 8 * Math.ceil(bytes / 8);
    return address;
  }

  /** The address of an input's or a register's first limb. */
  slotOf(node: Node): number {
    const address = this.slots.get(node) ?? this.allocate(8 * limbCount(node.width));
    this.slots.set(node, address);
    return address;
  }

  /** A memory gets a word for every address. Those past its depth are never written, so they read 0 unchecked. */
  placeOf(memory: Memory): MemoryPlace {
    let place = this.places.get(memory);
    if (!place) {
      const limbBytes = Math.min(8, 2 ** bitsFor(Math.ceil(memory.width / 8)));
      const wordBytes = limbBytes * limbCount(memory.width);
      place = { address: this.allocate(wordBytes * 2 ** bitsFor(memory.depth)), limbBytes, wordBytes };
      this.places.set(memory, place);
    }
    return place;
  }
}
