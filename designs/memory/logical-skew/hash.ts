import { type Bit, bitsFor, toBits, type UInt } from '../../../dsl/index.js';
import { type AddressMap, interleaved, rotatedRows, times } from '../../../lib/index.js';
import { setBits } from '../../../lib/memory/gf2.js';
import { type LogicalSkewOptions, settingsFor } from './options.js';

/** The parity of one bit or more, in ceil(log(inputs) / log(fanIn)) levels of gates. */
export function parityTree(inputs: readonly Bit[], fanIn: number): Bit {
  if (inputs.length === 1) return inputs[0];
  const gate = (index: number) => toBits(inputs.slice(index * fanIn, (index + 1) * fanIn)).parity();
  return parityTree(times(Math.ceil(inputs.length / fanIn), gate), fanIn);
}

/** A constant mask costs gates for its own bits only. A mask register costs an AND gate per bit, and a full tree. */
export function parityMap(
  { banks, addressWidth, fanIn }: { banks: number; addressWidth: number; fanIn: number },
  masks: readonly (number | UInt)[],
): AddressMap {
  const selected = (address: UInt, mask: number | UInt) =>
    typeof mask === 'number' ? setBits(mask).map((position) => address.bit(position)) : address.and(mask).bits();
  return {
    name: masks.every((mask) => typeof mask === 'number') ? `XOR masks ${masks.join(', ')}` : 'XOR masks',
    banks,
    addressWidth,
    locate: (address) => ({
      bank: toBits(masks.map((mask) => parityTree(selected(address, mask), fanIn))),
      row: address.shr(bitsFor(banks)),
    }),
  };
}

/** The map that these options choose. For the programmable hash it is the one after reset. */
export function logicalSkewMap(options: LogicalSkewOptions = {}): AddressMap {
  const settings = settingsFor(options);
  const { map, banks, addressWidth, masks } = settings;
  if (map === 'fixed' || map === 'programmable') return parityMap(settings, masks);
  if (map === 'interleaved') return interleaved({ banks, addressWidth });
  const bits = bitsFor(banks);
  return { ...rotatedRows({ banks, addressWidth, family: Math.min(bits, addressWidth - bits) }), name: '1-skew' };
}
