import fc from 'fast-check';
import { bit, circuit, uint } from 'gatewright';
import { bufferedMemory, interleaved, stream } from 'gatewright/lib';
import { send, simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { TRACES } from './traces.js';

function measure(banks, timing, sequence) {
  const requests = stream({ address: uint(6), write: bit, data: uint(4), tag: uint(8) });
  const map = interleaved({ banks, addressWidth: 6 });
  const sim = simulate(circuit('Banks', { requests }, (ports) => bufferedMemory(ports.requests, map, timing)));
  const [accepted, answered] = [[], []];
  sim.inputs.responses.ready = 1;
  sim.spawn(
    send(
      sim,
      'requests',
      sequence.map((address, tag) => ({ address, write: tag % 2, data: 0, tag })),
    ),
  );
  for (let left = sequence.length; left > 0; sim.tick()) {
    if (sim.inputs.requests.valid && sim.outputs.requests.ready) accepted.push(sim.cycle);
    if (sim.outputs.responses.valid && left--) answered[sim.outputs.responses.data.tag] = sim.cycle;
  }
  return { accepted, answered };
}

/** The timing rules as a recurrence, for ordered return and a sink that is always ready. */
function predict({ busyCycles, inputDepth, outputDepth, inOrderStart }, sequence) {
  const [accepted, started, done, answered] = [[], [], [], []];
  sequence.forEach((bank, index) => {
    const earlier = sequence.slice(0, index).flatMap((other, position) => (other === bank ? position : []));
    const before = (list, count) => list[earlier.at(-count)] ?? -1;
    accepted.push(Math.max((accepted.at(-1) ?? -1) + 1, before(done, inputDepth)));
    started.push(Math.max(accepted[index] + 1, before(done, 1) + 1, inOrderStart ? (started.at(-1) ?? 0) : 0));
    done.push(Math.max(started[index] + busyCycles - 1, before(answered, outputDepth)));
    answered.push(Math.max(done[index], answered.at(-1) ?? 0) + 1);
  });
  return { accepted, answered };
}

test.each(TRACES)('the worked trace for $timing', ({ timing, ...cycles }) => {
  expect(measure(4, timing, [0, 0, 0, 1, 1, 2, 3, 0])).toEqual(cycles);
});

test('random bank sequences follow the recurrence', () => {
  const depth = fc.integer({ min: 1, max: 4 });
  const timings = fc.record({
    busyCycles: fc.integer({ min: 2, max: 9 }),
    inputDepth: depth,
    outputDepth: depth,
    inOrderStart: fc.boolean(),
  });
  const follows = (banks, timing, addresses) => {
    const sequence = addresses.map((address) => address % banks);
    expect(measure(banks, timing, sequence)).toEqual(predict(timing, sequence));
  };
  fc.assert(
    fc.property(
      fc.constantFrom(2, 4, 8),
      timings,
      fc.array(fc.nat({ max: 7 }), { minLength: 100, maxLength: 200 }),
      follows,
    ),
  );
});
