// The pictures of docs/memories.md.
import {
  bankLayout,
  logicalSkewMap,
  outOfOrderStrideScheme,
  samsScheme,
  sweepStrides,
  xorSynthesisScheme,
} from 'gatewright/designs';
import { toLayoutSvg, toPlotSvg } from 'gatewright/emit';
import { interleaved, rotatedRows, times, xorMap } from 'gatewright/lib';

const strides = times(32, (index) => index + 1);
const FORMAT = { banks: 8, addressWidth: 16 };

export const MEMORY_FIGURES: Record<string, () => string> = {
  'memories-slow-banks'() {
    const schemes = [
      interleaved(FORMAT),
      { ...rotatedRows({ ...FORMAT, family: 3 }), name: 'dynamic-skew, family 3' },
      { ...logicalSkewMap(FORMAT), name: 'logical-skew' },
      { ...outOfOrderStrideScheme(FORMAT), name: 'out-of-order-stride' },
    ];
    const { plot } = sweepStrides(schemes, { strides, length: 128 });
    return toPlotSvg({ ...plot, title: 'A word per cycle: 8 banks that are busy for 8 cycles, vectors of 128' });
  },

  'memories-lanes'() {
    const schemes = [samsScheme({ banks: 8, map: 'interleaved' }), samsScheme({ banks: 8 }), xorSynthesisScheme()];
    return toPlotSvg({ ...sweepStrides(schemes, { strides }).plot, title: 'A vector per cycle: 8 banks and 8 lanes' });
  },

  'memories-layout': () =>
    toLayoutSvg(
      bankLayout({ ...xorMap({ matrix: [0b1010, 0b0101], addressWidth: 8 }), name: 'mine' }, { access: [1, 5, 9, 13] }),
    ),
};
