// A lossless colour transform: RGBA pixels are rotated so that most of their energy lies in one part, and rotated back.
import { bit, cat, circuit, type SInt, sint, type UInt, uint, vec } from 'gatewright';
import { quaternionMultiplier } from 'gatewright/designs';
import { streamOf } from 'gatewright/lib';

/** It takes a grey, whose four parts are equal, to the first axis. */
const ROTATION = { coefficient: [0.5, -0.5, -0.5, -0.5], scheme: 'cordic-lifting', width: 8 } as const;

/** Inverting the top bit moves between 0 to 255 and -128 to 127. */
const recentred = (part: UInt | SInt) => cat(part.bit(7).not(), part.slice(6, 0));

export const colourEncoder = circuit('ColourEncoder', { pixel: { valid: bit, data: vec(uint(8), 4) } }, ({ pixel }) => {
  const centred = pixel.data.map((part) => recentred(part).asSInt());
  return { coded: quaternionMultiplier(ROTATION)({ operand: streamOf(pixel.valid, centred) }).result };
});

export const colourDecoder = circuit(
  'ColourDecoder',
  { coded: { valid: bit, data: vec(sint(10), 4) } },
  ({ coded }) => {
    const { valid, data } = quaternionMultiplier({ ...ROTATION, direction: 'inverse' })({
      operand: streamOf(coded.valid, coded.data),
    }).result;
    return { pixel: { valid, data: data.map(recentred) } };
  },
);
