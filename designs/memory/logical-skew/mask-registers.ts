import { bit, bitsFor, circuit, reg, select, setAt, toBits, type UInt, uint, vec, when } from '../../../dsl/index.js';
import { reduceTree, times } from '../../../lib/index.js';
import { setBits } from '../../../lib/memory/gf2.js';

export function maskWriteShape(count: number, addressWidth: number) {
  return { index: uint(Math.max(1, bitsFor(count))), value: uint(addressWidth) };
}

/** Whether some of the rows XOR to zero. There are at most five, so every choice of them gets a comparator. */
function isDependent(rows: readonly UInt[]) {
  const sumOf = (choice: number) =>
    reduceTree(
      setBits(choice).map((index) => rows[index]),
      (low, high) => low.xor(high),
    );
  return toBits(times(2 ** rows.length - 1, (choice) => sumOf(choice + 1).eq(0))).any();
}

/** The masks of the programmable hash, with a write port and read-back. */
export function maskRegisters(initial: readonly number[], addressWidth: number) {
  const port = maskWriteShape(initial.length, addressWidth);
  return circuit('MaskRegisters', { write: { valid: bit, ...port }, readIndex: port.index }, ({ write, readIndex }) => {
    const masks = reg(vec(port.value, initial.length), { reset: initial });
    const isBadIndex = reg(bit, { reset: 0 });
    when(write.valid, () => {
      setAt(masks, write.index, write.value);
      isBadIndex.set(write.index.gt(initial.length - 1));
    });
    return {
      masks: [...masks],
      readValue: select(readIndex, masks),
      isBadIndex,
      isSingular: isDependent(masks.map((mask) => mask.wrap(initial.length))),
    };
  });
}
