import {
  type Bit,
  bit,
  cat,
  circuit,
  type Circuit,
  flip,
  type Flipped,
  sint,
  toBits,
  type UInt,
  uint,
  vec,
  wire,
} from '../../../dsl/index.js';
import { stream, type Stream, streamOf } from '../../../lib/index.js';
import type { Value } from './architecture.js';
import { type Sample, swappedIf, wholeFrames } from './framing.js';
import { type FftOptions, planFor } from './options.js';

const EXPONENT_WIDTH = 6;

interface Bin {
  value: Value;
  /** The unscaled transform, in either direction, is `value` times 2^exponent. It is the same for a whole frame. */
  exponent: UInt<typeof EXPONENT_WIDTH>;
  /** Whether the frame has saturated so far. With `last`, it speaks for the whole frame. */
  overflow: Bit;
  /** Whether the frame's `last` came early or late. */
  misframed: Bit;
  last: Bit;
}

interface AxiPort {
  tvalid: Bit;
  tready: Flipped<Bit>;
  tdata: UInt;
  tuser: UInt;
  tlast: Bit;
}

type Schedule<Options> = Options extends { scaling: 'schedule' } ? { shifts: UInt<2>[] } : unknown;

type Fft<Options> = Options extends { axi: true }
  ? Circuit<{ s_axis: AxiPort } & Schedule<Options>, { m_axis: AxiPort }>
  : Circuit<{ samples: Stream<Sample> } & Schedule<Options>, { bins: Stream<Bin> }>;

/** On AXI4-Stream each part takes whole bytes, the real one lowest. */
function axiPorts(width: number) {
  const padded = 8 * Math.ceil(width / 8);
  return {
    shape: { tvalid: bit, tready: flip(bit), tdata: uint(2 * padded), tuser: bit, tlast: bit },
    read({ tvalid, tready, tdata, tuser, tlast }: AxiPort): Stream<Sample> {
      const value = { re: tdata.part(0, width).asSInt(), im: tdata.part(padded, width).asSInt() };
      const samples = streamOf<Sample>(tvalid, { value, inverse: tuser, last: tlast });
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

/**
 * An FFT with the same ports whatever its architecture: a stream of `samples` in and one of `bins` out, one value per
 * beat in natural order. `inverse` is taken with each frame's first sample.
 */
export function fft<const Options extends FftOptions = Record<never, never>>(options?: Options): Fft<Options>;
export function fft(options: FftOptions = {}): unknown {
  const { architecture, request, axi } = planFor(options);
  const { size, width, scaling } = request;
  const transform = architecture.transform(request);
  const schedule = scaling === 'schedule' && { shifts: vec(uint(2), Math.log2(size) / 2) };

  const body = (input: Stream<Sample>, shifts: UInt[] | undefined): Stream<Bin> => {
    const { samples, tags } = wholeFrames(input, size, architecture.framesInside);
    const bins = transform(samples, shifts);
    const { inverse, misframed } = tags.data;
    tags.ready.set(bins.fire().and(bins.data.last));
    const tagged = bins.map(({ value, exponent, overflow, last }) => {
      return { value: swappedIf(inverse, value), exponent: exponent.extend(EXPONENT_WIDTH), overflow, misframed, last };
    });
    // Registers on both paths keep the user's logic out of the core's timing.
    return tagged.skid().stage();
  };

  if (axi) {
    const { shape, read, write } = axiPorts(width);
    return circuit('Fft', { s_axis: shape, ...schedule }, ({ s_axis, shifts }) => {
      const samples = read(s_axis);
      const bins = body(samples, shifts);
      return { m_axis: write(bins) };
    });
  }
  const sample = { value: { re: sint(width), im: sint(width) }, inverse: bit, last: bit };
  return circuit('Fft', { samples: stream(sample), ...schedule }, ({ samples, shifts }) => ({
    bins: body(samples, shifts),
  }));
}
