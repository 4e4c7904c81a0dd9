import { bit, bitsFor, circuit, refuse, reg, type UInt, uint, when } from '../../../dsl/index.js';
import { type AddressMap, bankField, bufferedMemory, delay, rotatedRows, stream } from '../../../lib/index.js';
import { vectorInputs, vectorUnit } from '../../../lib/memory/vector-unit.js';
import { factoriser } from './factoriser.js';
import { type DynamicSkewOptions, settingsFor } from './options.js';

/** The family to store a vector for, when it will be used with all these strides: the largest of theirs. */
export function chooseScheme(strides: readonly number[]): number {
  if (strides.length === 0 || !strides.every((stride) => Number.isSafeInteger(stride) && stride !== 0)) {
    refuse(`chooseScheme needs whole strides other than 0, not [${strides.join(', ')}].`);
  }
  return Math.max(...strides.map((stride) => bitsFor(BigInt(stride) & -BigInt(stride))));
}

/** The address map of `dynamicSkew` while it is tuned to `family`. */
export function dynamicSkewMap(options: DynamicSkewOptions, family: UInt | number): AddressMap {
  const { map, banks, addressWidth } = settingsFor(options);
  return (map === 'adder' ? rotatedRows : bankField)({ banks, addressWidth, family });
}

/** A vector memory whose rows are rotated to suit one stride family, which is chosen for each vector at run time. */
export function dynamicSkew(options: DynamicSkewOptions = {}) {
  const settings = settingsFor(options);
  const { addressWidth, largestFamily, timing } = settings;
  const familyShape = uint(bitsFor(largestFamily + 1));

  return circuit(
    'DynamicSkew',
    {
      ...vectorInputs(settings),
      /** A stride whose family is to be used from now on. Commands wait while it is factorised. */
      tuneTo: stream(uint(addressWidth)),
      /** Writes the family directly. One that is too large changes nothing, and raises `error` until the next write. */
      setFamily: { valid: bit, value: familyShape },
    },
    ({ command, writeData, tuneTo, setFamily }) => {
      const family = reg(familyShape, { reset: 0 });
      const isIllegalFamily = reg(bit, { reset: 0 });
      const found = factoriser(addressWidth, largestFamily)({ stride: tuneTo });
      when(found.isFound, () => {
        family.set(found.family);
        isIllegalFamily.set(0);
      }).elseWhen(setFamily.valid, () => {
        isIllegalFamily.set(setFamily.value.gt(largestFamily));
        when(setFamily.value.le(largestFamily), () => family.set(setFamily.value));
      });

      const commandFamily = delay(family, 1, { enable: command.fire() });
      const map = dynamicSkewMap(options, commandFamily);
      const isTuning = found.isShifting.or(tuneTo.valid).or(setFamily.valid);
      const unit = vectorUnit({ command, writeData }, (requests) => bufferedMemory(requests, map, timing), isTuning);
      return { ...unit, error: unit.error.or(isIllegalFamily), family };
    },
  );
}
