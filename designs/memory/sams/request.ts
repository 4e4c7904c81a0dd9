// What a request holds, and whether it can be served.
import { type Bit, bit, bitsFor, lit, type SignalOf, type UInt, uint, vec } from '../../../dsl/index.js';
import { times } from '../../../lib/index.js';
import type { Settings } from './options.js';

/** The fields that the options do not call for have no bits, and so no ports. */
export function requestShape({ banks, bankBits, family, addressWidth, dataWidth, strides, laneControl }: Settings) {
  return {
    write: bit,
    base: uint(addressWidth),
    /** The stride is 2^shift, times the multiplier if there is one. */
    shift: uint(strides === 'any' ? 0 : bitsFor(family + 1)),
    multiplier: uint(strides === 'family' ? addressWidth - family : 0),
    stride: uint(strides === 'any' ? addressWidth : 0),
    length: uint(laneControl === 'length' ? bankBits + 1 : 0),
    mask: uint(laneControl === 'mask' ? banks : 0),
    data: vec(uint(dataWidth), banks),
  };
}

export type Request = SignalOf<ReturnType<typeof requestShape>>;

function strideOf(
  { strides, family, bankBits, addressWidth }: Settings,
  request: Request,
): { stride: UInt; isServed: Bit } {
  if (strides === 'any') return { stride: request.stride, isServed: lit(bit, 1) };
  const { shift } = request;
  const multiplier: UInt = strides === 'family' ? request.multiplier : lit(bit, 1);
  const isLowerPower = multiplier.eq(1).and(family <= bankBits ? shift.le(family) : shift.eq(0));
  const isInFamily = multiplier.bit(0).and(shift.eq(family));
  return { stride: multiplier.extend(addressWidth).shlWrap(shift), isServed: isLowerPower.or(isInFamily) };
}

/** An illegal request wants no lane. */
export function decode(settings: Settings, request: Request): { stride: UInt; wanted: Bit[]; isLegal: Bit } {
  const { banks, laneControl, writes } = settings;
  const { length, mask, write } = request;
  const { stride, isServed } = strideOf(settings, request);
  const isLegal = isServed
    .and(laneControl === 'mask' || length.any().and(length.le(banks)))
    .and(writes === 'strided' || write.not().or(stride.eq(1)));
  const lanes = laneControl === 'mask' ? mask.bits() : times(banks, (lane) => length.gt(lane));
  return { stride, wanted: lanes.map((isOn) => isOn.and(isLegal)), isLegal };
}
