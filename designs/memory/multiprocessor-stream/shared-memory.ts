// The sections of the memory, between an Omega network for requests and another for responses.
import { bit, bitsFor, circuit, lit, shapeOf, toBits, type UInt, uint, vec, wire } from '../../../dsl/index.js';
import { type AddressMap, type BankTiming, popCount, type Stream, stream, streamOf } from '../../../lib/index.js';
import { placeOf } from '../../../lib/memory/address-map.js';
import { bufferedBanks, type WordRequest } from '../../../lib/memory/buffered-banks.js';
import { network } from '../../../lib/memory/networks.js';

type Request = WordRequest<UInt> & { readonly address: UInt };

const countValid = (packets: readonly { valid: UInt }[]) => popCount(toBits(packets.map(({ valid }) => valid)));

/** The high bits of the map's bank choose the section. A request that is not ready has lost its way, or was refused. */
export function sharedMemory(requests: readonly Stream<Request>[], map: AddressMap, timing: BankTiming) {
  const lanes = requests.length;
  const banksPerSection = map.banks / lanes;
  const bankBits = bitsFor(banksPerSection);

  const packets = requests.map(({ valid, data: { address, write, data, tag } }, lane) => {
    const { bank, row } = placeOf(map, address);
    const sender = { lane: lit(uint(bitsFor(lanes)), lane), index: tag };
    return {
      valid,
      destination: bank.shr(bankBits),
      data: { bank: bank.wrap(bankBits), row, write, data, tag: sender },
    };
  });
  const isSectionReady = wire(vec(bit, lanes));
  const outward = network('omega', packets, { ready: isSectionReady });
  requests.forEach((request, lane) => request.ready.set(outward.grants[lane]));

  const section = circuit('Section', { offers: stream(shapeOf(packets[0].data)) }, ({ offers }) =>
    bufferedBanks(offers, banksPerSection, timing),
  );
  const offers = outward.outputs.map(({ valid, data }) => streamOf(valid, data));
  const sections = offers.map((each) => section({ offers: each }));
  isSectionReady.set(offers.map((offer) => offer.ready));

  const answers = sections.map(({ responses: { valid, data } }) => ({
    valid,
    destination: data.tag.lane,
    data: { index: data.tag.index, data: data.data },
  }));
  const homeward = network('omega', answers);
  sections.forEach(({ responses }, index) => responses.ready.set(homeward.grants[index]));

  const [arrived, answered] = [countValid(outward.outputs), countValid(homeward.outputs)];
  const granted = popCount(toBits(outward.grants));
  return {
    responses: homeward.outputs.map(({ valid, data }) => ({ valid, ...data })),
    granted,
    answered,
    refused: arrived.subWrap(granted),
    lost: countValid(packets).subWrap(arrived).add(countValid(answers).subWrap(answered)),
    bankBusy: sections.flatMap(({ bankBusy }) => bankBusy),
  };
}
