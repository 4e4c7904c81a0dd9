import fc from 'fast-check';
import { bit, bitsFor, circuit, sint, statistics, uint, vec } from 'gatewright';
import { times } from 'gatewright/lib';
import { seededRandom, simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { mirroredNetwork, network, NETWORKS } from '../../../lib/memory/networks.js';
import { everywhere, lintOf, verilatorTest } from '../../support/tools.js';

function bench(kind, inputs, outputs = inputs) {
  const packet = { valid: bit, destination: uint(bitsFor(outputs)), data: { source: uint(5), extra: sint(3) } };
  const ports = { packets: vec(packet, inputs), ready: vec(bit, outputs), replies: vec(uint(5), outputs) };
  return circuit('Bench', ports, ({ packets, ready, replies }) => {
    const routed = network(kind, packets, { ready });
    return { ...routed, returned: mirroredNetwork(kind, routed.settings, replies) };
  });
}

/** Packets meet when they have consumed the same bits of their destinations, and agree in what is left of their sources. */
function survivors(kind, packets) {
  const bits = bitsFor(packets.length);
  let alive = packets.flatMap(({ valid }, source) => (valid ? [source] : []));
  if (kind === 'crossbar')
    return alive.filter((a) => !alive.some((b) => b < a && packets[a].destination === packets[b].destination));
  for (let stages = 1; stages <= bits; stages++) {
    const linkOf = (source) => {
      const { destination } = packets[source];
      const routed = kind === 'cube' ? destination % 2 ** stages : destination >> (bits - stages);
      return `${routed} ${kind === 'omega' ? source % 2 ** (bits - stages) : source >> stages}`;
    };
    const sideOf = (source) => (source >> (kind === 'omega' ? bits - stages : stages - 1)) & 1;
    alive = alive.filter((a, _, all) => !all.some((b) => sideOf(b) < sideOf(a) && linkOf(a) === linkOf(b)));
  }
  return alive;
}

function exercise(sim, kind, inputs, outputs, seed) {
  const random = seededRandom(seed);
  for (let cycle = 0; cycle < 40; cycle++) {
    const packets = times(inputs, (source) => ({
      valid: Number(random.next() < 0.8),
      destination: Math.floor(random.next() * outputs),
      data: { source, extra: (source % 8) - 4 },
    }));
    const ready = times(outputs, () => Number(random.next() < 0.8));
    Object.assign(sim.inputs, { packets, ready, replies: times(outputs, (output) => 31 - output) });
    const arrived = survivors(kind, packets);
    expect(sim.outputs.outputs.map(({ valid, data }) => (valid ? data : undefined))).toEqual(
      times(outputs, (output) => packets[arrived.find((source) => packets[source].destination === output)]?.data),
    );
    expect(sim.outputs.grants).toEqual(
      packets.map(({ destination }, source) => Number(arrived.includes(source)) & ready[destination]),
    );
    for (const source of arrived) expect(sim.outputs.returned[source]).toBe(31 - packets[source].destination);
    sim.tick();
  }
}

test.each(NETWORKS)('%s delivers, grants and replies along the surviving paths', (kind) => {
  for (const size of [1, 2, 4, 8, 16]) exercise(simulate(bench(kind, size)), kind, size, size, size);
});

test('a crossbar takes any numbers of inputs and outputs', () => {
  const count = fc.integer({ min: 1, max: 7 });
  const routes = (inputs, outputs) =>
    exercise(simulate(bench('crossbar', inputs, outputs)), 'crossbar', inputs, outputs, 1);
  fc.assert(fc.property(count, count, routes), { numRuns: 8 });
});

test('a multistage network is made of switches', () => {
  const circuits = statistics(bench('omega', 8)).instances.map((instance) => instance.circuit);
  expect(circuits.toSorted()).toEqual([...Array(12).fill('MirrorSwitch'), ...Array(12).fill('RoutingSwitch')]);
});

test('impossible networks are refused', () => {
  expect(() => statistics(bench('ring', 4))).toThrow('must be one of omega, baseline');
  expect(() => statistics(bench('omega', 6))).toThrow('a power of two from 1 to 1024, not 6');
  expect(() => statistics(bench('cube', 4, 8))).toThrow('as many outputs as inputs');
});

everywhere(
  'an omega network',
  () => bench('omega', 4),
  (sim) => exercise(sim, 'omega', 4, 4, 1),
);

verilatorTest('its Verilog is free of lint', () => expect(lintOf(bench('baseline', 8))).toBe(''));
