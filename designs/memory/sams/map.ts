// Where each word lies, and which word lies in each place.
import { cat, type UInt } from '../../../dsl/index.js';
import { type AddressMap, interleaved } from '../../../lib/index.js';
import type { Place } from '../../../lib/memory/address-map.js';
import { type SamsOptions, type Settings, settingsFor } from './options.js';

function locate({ bankBits, family }: Settings, address: UInt): Place {
  const row = address.shr(bankBits + 1);
  if (family === 0) return { bank: address.wrap(bankBits), row, offset: address.bit(bankBits) };
  if (family <= bankBits) {
    const scrambled = address.wrap(family - 1).xor(row.wrap(family - 1));
    return { bank: cat(address.slice(bankBits, family), scrambled), row, offset: address.bit(family - 1) };
  }
  const shifted: UInt = address.shr(bankBits).addWrap(1);
  return {
    bank: address.wrap(bankBits).xor(address.part(family, bankBits)),
    row: shifted.shr(1),
    offset: shifted.bit(0),
  };
}

export function mapFor(settings: Settings): AddressMap {
  const { banks, addressWidth, family } = settings;
  if (settings.map === 'interleaved') return interleaved({ banks, addressWidth });
  return { name: `SAMS, family ${family}`, banks, addressWidth, locate: (address) => locate(settings, address) };
}

/** The address map of `sams`. */
export function samsMap(options: SamsOptions = {}): AddressMap {
  return mapFor(settingsFor(options));
}

/** The inverse of the SAMS map. */
export function addressAt({ bankBits, family }: Settings, { bank, row, offset }: Required<Place>): UInt {
  if (family === 0) return cat(row, offset, bank);
  if (family <= bankBits)
    return cat(row, bank.shr(family - 1), offset, bank.wrap(family - 1).xor(row.wrap(family - 1)));
  const high: UInt = cat(row, offset).subWrap(1);
  return cat(high, bank.xor(high.part(family - bankBits, bankBits)));
}
