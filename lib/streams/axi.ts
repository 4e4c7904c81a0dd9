// Streams under AXI4-Stream's port names. The handshake is the same, so this costs nothing.
import {
  type Bit,
  bit,
  flip,
  type Flipped,
  fromBits,
  type Shape,
  type ShapeOf,
  type SignalOf,
  toBits,
  type UInt,
  uint,
  widthOf,
  wire,
} from '../../dsl/index.js';
import { type Stream, streamOf } from './stream.js';

/** `tdata` is padded to whole bytes. A payload's one-bit field `last` travels as `tlast`. */
export type AxiStream<T> = { tvalid: Bit; tready: Flipped<Bit>; tdata: UInt } & (T extends { last: Bit }
  ? { tlast: Bit }
  : unknown);

const wholeBytes = (bits: number) => 8 * Math.ceil(bits / 8);

function splitLast<T extends object>(payload: T): { last: unknown; body: T } {
  const { last, ...body } = payload as { last?: { width?: number } };
  return last?.width === 1 ? { last, body: body as T } : { last: undefined, body: payload };
}

/** The shape of an AXI4-Stream port that carries `data`. Declare it as `s_axis` to get `s_axis_tvalid` and the rest. */
export function axiStream<S extends Shape>(data: S): ShapeOf<AxiStream<SignalOf<S>>> {
  const { last, body } = splitLast(data);
  return {
    tvalid: bit,
    tready: flip(bit),
    tdata: uint(wholeBytes(widthOf(body))),
    ...(last ? { tlast: bit } : {}),
  } as never;
}

/** Reads a port declared with `axiStream(data)` as a stream. */
export function fromAxi<S extends Shape>(
  port: NoInfer<AxiStream<SignalOf<S>>>,
  data: S,
): Stream<Extract<SignalOf<S>, object>> {
  const { last, body } = splitLast(data);
  const fields = fromBits(body as Shape, port.tdata.wrap(widthOf(body))) as Record<string, unknown>;
  const inOrder = (key: string) => [key, key === 'last' ? (port as { tlast?: Bit }).tlast : fields[key]];
  const output = streamOf(port.tvalid, last ? Object.fromEntries(Object.keys(data).map(inOrder)) : fields);
  port.tready.set(output.ready);
  return output;
}

/** A stream as an AXI4-Stream port, to be returned from a circuit. */
export function toAxi<T extends object>(input: Stream<T>): AxiStream<T> {
  const { last, body } = splitLast(input.data);
  const bits = toBits(body);
  const tready = wire(flip(bit));
  input.ready.set(tready);
  return {
    tvalid: input.valid,
    tready,
    tdata: bits.extend(wholeBytes(bits.width)),
    ...(last ? { tlast: last } : {}),
  } as never;
}
