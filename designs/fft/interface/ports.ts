// The ports that `fft()` and `realFft()` share.
import {
  type Bit,
  bit,
  cat,
  flip,
  type Flipped,
  type SInt,
  toBits,
  type UInt,
  uint,
  wire,
} from '../../../dsl/index.js';
import { type Stream, streamOf, times } from '../../../lib/index.js';
import type { CoreBin, Value } from './architecture.js';
import type { Sample, Tag } from './framing.js';

const EXPONENT_WIDTH = 6;

export interface Bin {
  value: Value;
  /** The unscaled transform, in either direction, is `value` times 2^exponent. It is the same for a whole frame. */
  exponent: UInt<typeof EXPONENT_WIDTH>;
  /** Whether the frame has saturated so far. With `last`, it speaks for the whole frame. */
  overflow: Bit;
  /** Whether the frame's `last` came early or late. */
  misframed: Bit;
  last: Bit;
}

export interface AxiPort {
  tvalid: Bit;
  tready: Flipped<Bit>;
  tdata: UInt;
  tuser: UInt;
  tlast: Bit;
}

/** Joins each bin with its frame's tag. `directed` turns a forward transform's bin into that of the frame's direction. */
export function taggedBins(
  bins: Stream<CoreBin>,
  tags: Stream<Tag>,
  directed: (inverse: Bit, value: Value) => Value,
): Stream<Bin> {
  const { inverse, misframed } = tags.data;
  tags.ready.set(bins.fire().and(bins.data.last));
  const tagged = bins.map(({ value, exponent, overflow, last }) => {
    return { value: directed(inverse, value), exponent: exponent.extend(EXPONENT_WIDTH), overflow, misframed, last };
  });
  // Registers on both paths keep the user's logic out of the core's timing.
  return tagged.skid().stage();
}

/** On AXI4-Stream each part takes whole bytes, the real one lowest. A sample has `parts` of them. */
export function axiPorts<T extends object>(width: number, parts: number, sampleOf: (parts: SInt[]) => T) {
  const padded = 8 * Math.ceil(width / 8);
  return {
    shape: { tvalid: bit, tready: flip(bit), tdata: uint(parts * padded), tuser: bit, tlast: bit },
    read({ tvalid, tready, tdata, tuser, tlast }: AxiPort): Stream<Sample<T>> {
      const value = sampleOf(times(parts, (part) => tdata.part(part * padded, width).asSInt()));
      const samples = streamOf<Sample<T>>(tvalid, { value, inverse: tuser, last: tlast });
      tready.set(samples.ready);
      return samples;
    },
    write(bins: Stream<Bin>): AxiPort {
      const { value, exponent, overflow, misframed, last } = bins.data;
      const tready = wire(flip(bit));
      bins.ready.set(tready);
      const tdata = toBits([value.re.extend(padded), value.im.extend(padded)]);
      return { tvalid: bins.valid, tready, tdata, tuser: cat(misframed, overflow, exponent), tlast: last };
    },
  };
}
