import type { Bit, UInt } from './integer.js';
import { bit, flip, type ShapeOf, structOf, uint } from './shape.js';
import type { Flipped } from './signal.js';
import type { AnyWidth, Width } from './widths.js';

/** The three sides of a bidirectional pin. */
export class InOut<W = AnyWidth> {
  /** The level on the pin: `output` while that is enabled, otherwise what the outside drives. */
  declare readonly input: UInt<W>;
  declare readonly output: Flipped<UInt<W>>;
  declare readonly outputEnable: Flipped<Bit>;
}

/** A bidirectional pin, declared among a circuit's inputs. On the top module it is one `inout` port. */
export function inout<W extends number = 1>(width: W = 1 as W): ShapeOf<InOut<Width<W>>> {
  return structOf(InOut, { input: uint(width), output: flip(uint(width)), outputEnable: flip(bit) });
}
