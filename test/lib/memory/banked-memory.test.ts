import fc from 'fast-check';
import { bit, circuit, statistics, uint, vec } from 'gatewright';
import { interleaved, rotatedRows, stream, times } from 'gatewright/lib';
import { seededRandom, send, simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { bankedMemory } from '../../../lib/memory/banked-memory.js';
import { xorMap } from '../../../lib/memory/gf2.js';
import { NETWORKS } from '../../../lib/memory/networks.js';
import { everywhere, lintOf, verilatorTest } from '../../support/tools.js';

const SIZE = { banks: 4, addressWidth: 6 };
const modulo3 = {
  name: 'modulo 3',
  banks: 3,
  addressWidth: 6,
  locate: (address) => ({ bank: address.rem(3).wrap(2), row: address.div(3).wrap(5) }),
  contains: (address) => address.lt(60),
};
const paired = {
  ...SIZE,
  name: 'paired',
  locate: (address) => ({ bank: address.slice(2, 1), row: address.shr(3), offset: address.bit(0) }),
};

function memoryOf(map, lanes, options) {
  const [addresses, data, mask] = [uint(6), uint(8), bit].map((shape) => vec(shape, lanes));
  return circuit(
    'Banked',
    { requests: stream({ write: bit, addresses, data, mask, tag: uint(8) }) },
    ({ requests }) => ({ response: bankedMemory(requests, map, options) }),
  );
}

function responsesTo(sim, requests, pace) {
  const responses = [];
  sim.countEvents(() => sim.outputs.response.valid && responses.push({ ...sim.outputs.response, cycle: sim.cycle }));
  sim.run(send(sim, 'requests', requests, pace));
  sim.tickUntil(() => responses.length === requests.length);
  return responses;
}

function exercise(sim, lanes, size, seed) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random.next() * count);
  const flat = Array(size).fill(0);
  const requests = times(60, (tag) => {
    const [write, addresses] = [below(2), times(lanes, () => below(64))];
    // Lanes that store to one address store one value, so that any order is right.
    const data = addresses.map((address) => (7 * address + tag) % 256);
    return { write, addresses, data, mask: times(lanes, () => Number(below(5) > 0)), tag };
  });
  const expected = requests.map(({ write, addresses, data, mask, tag }) => {
    const error = Number(addresses.some((address, lane) => mask[lane] && address >= size));
    const takesPart = (lane) => mask[lane] && !error;
    if (write) addresses.forEach((address, lane) => takesPart(lane) && (flat[address] = data[lane]));
    return { tag, error, data: addresses.map((address, lane) => (takesPart(lane) && !write ? flat[address] : 0)) };
  });
  expect(responsesTo(sim, requests, { stall: 0.2, seed })).toMatchObject(expected);
}

const depth = fc.integer({ min: 1, max: 3 });
const latencies = fc.record({ translateLatency: depth, networkLatency: depth, ramLatency: depth, alignLatency: depth });

test.each(NETWORKS)('behind the %s it equals a flat array', (network) => {
  const maps = [interleaved(SIZE), rotatedRows({ ...SIZE, family: 2 }), xorMap({ matrix: [42, 21], addressWidth: 6 })];
  const property = (map, latency, seed) => exercise(simulate(memoryOf(map, 4, { network, ...latency })), 4, 64, seed);
  fc.assert(fc.property(fc.constantFrom(...maps), latencies, fc.nat({ max: 1e6 }), property), { numRuns: 4 });
});

test.each([1, 3, 5, 8])("a user's own maps serve %i lanes, and missing addresses change nothing", (lanes) => {
  exercise(simulate(memoryOf(modulo3, lanes, { rows: 20 })), lanes, 60, lanes);
  exercise(simulate(memoryOf(paired, lanes)), lanes, 64, lanes);
});

const access = (addresses, write = 0) => ({ write, addresses, data: [1, 2, 3, 4], mask: [1, 1, 1, 1], tag: 0 });
const strided = (stride) => access(times(4, (lane) => lane * stride));

test('each conflict costs a pass, and the rest flow at one per cycle', () => {
  const responses = responsesTo(simulate(memoryOf(interleaved(SIZE), 4)), [1, 3, 2, 4, 1].map(strided));
  expect(responses.map(({ passes }) => passes)).toEqual([1, 1, 2, 4, 1]);
  expect(responses.map(({ cycle }) => cycle)).toEqual([4, 5, 7, 11, 12]);
});

test('lanes that share a wide row share a pass', () => {
  expect(responsesTo(simulate(memoryOf(paired, 4)), [1, 2, 4].map(strided)).map(({ passes }) => passes)).toEqual([
    1, 1, 2,
  ]);
});

test.each([interleaved(SIZE), paired])('$name: of lanes that store to one address the highest stays', (map) => {
  const [, { data }] = responsesTo(simulate(memoryOf(map, 4)), [access([9, 9, 9, 8], 1), access([9, 8, 9, 0])]);
  expect(data).toEqual([3, 4, 3, 0]);
});

test('what cannot be built is refused', () => {
  expect(() => statistics(memoryOf(paired, 4, { network: 'omega' }))).toThrow('Use the crossbar');
  expect(() => statistics(memoryOf(modulo3, 4, { network: 'omega' }))).toThrow('as many outputs as inputs');
  expect(() => statistics(memoryOf(modulo3, 4, { alignLatency: 0 }))).toThrow('from 1 to 1024, not 0');
});

everywhere(
  'three banks',
  () => memoryOf(modulo3, 5),
  (sim) => exercise(sim, 5, 60, 1),
);

verilatorTest('its Verilog is free of lint', () => expect(lintOf(memoryOf(paired, 3))).toBe(''));
