// Which words a step takes, and which factors it applies to them.
import { bit, bitsFor, cat, circuit, lit, memory, select, type UInt, uint, wire } from '../../../dsl/index.js';
import { delay, rotateRight, times, trailingZeros } from '../../../lib/index.js';
import type { Settings } from './options.js';

/** A step's butterfly: the indices of its two words at once, and its flags and ROM address a cycle later. */
export function addressGenerator({ size, algorithm, order, flags }: Settings) {
  const passes = Math.log2(size);
  const width = passes - 1;
  const inputs = { step: uint(width), stage: uint(bitsFor(passes)), computes: bit };

  return circuit('AddressGenerator', inputs, ({ step, stage, computes }) => {
    const passAt = (count: number) => (algorithm === 'split-dit' ? passes - 1 - count : count);
    const byPass = (make: (pass: number) => UInt) =>
      select(
        stage,
        times(passes, (count) => make(passAt(count))),
      );
    /** The block's number above the offset within it. */
    const butterfly = order === 1 ? step : byPass((pass) => rotateRight(step, pass));
    const block = (pass: number) => butterfly.shr(width - pass);
    const offset = (pass: number) => butterfly.wrap(width - pass);
    const indices = times(2, (half) => byPass((pass) => cat(block(pass), lit(bit, half), offset(pass))));
    if (algorithm === 'radix2') {
      const romAddress = delay(byPass((pass) => offset(pass).shl(pass)));
      return { indices, lFlag: lit(bit, 0), jFlag: lit(bit, 0), romAddress };
    }

    const jFlag = delay(byPass((pass) => (pass < width ? butterfly.bit(width - 1 - pass) : lit(bit, 0))));
    const romAddress = delay(byPass((pass) => (pass > 0 ? offset(pass).shl(pass - 1) : lit(uint(width - 1), 0))));
    const isForced = delay(stage.is(0, passes - 1));
    const lFlag = wire(bit);
    if (flags === 'logic') {
      const trailingOnes = trailingZeros(byPass((pass) => block(pass).extend(width)).not());
      lFlag.set(isForced.or(delay(trailingOnes.bit(0).not())));
    } else {
      const flagRam = memory(bit, size / 2, { readDuringWrite: 'forbidden' });
      lFlag.set(isForced.or(flagRam.read(butterfly, { enable: computes })));
      flagRam.write(delay(butterfly), lFlag.and(jFlag).not(), { enable: delay(computes, 1, { reset: 0 }) });
    }
    return { indices, lFlag, jFlag, romAddress };
  });
}
