import fc from 'fast-check';
import { bit, circuit, domain, inDomain, memory, print, reg, uint, when, withEnable, withReset } from 'gatewright';
import { toVerilog } from 'gatewright/emit';
import { delay, times } from 'gatewright/lib';
import { simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { counter } from '../../examples/counter.js';
import { ENGINES, everywhere } from '../support/tools.js';

const count = (options = { reset: 0 }) => {
  const value = reg(uint(8), options);
  value.set(value.addWrap(1));
  return value;
};

const twoClocks = () =>
  circuit('TwoClocks', {}, () => ({
    main: count(),
    slow: inDomain(domain('slow'), () => counter({ enable: 1 }).count),
  }));

everywhere(
  'each clock runs at its own period',
  twoClocks,
  (sim) => {
    sim.tick(10);
    expect([sim.outputs.main, sim.outputs.slow, sim.time]).toEqual([10, 2, 40]);
    sim.tick(1, 'slow_clk');
    expect([sim.outputs.main, sim.outputs.slow, sim.time]).toEqual([11, 3, 45]);
    sim.reset();
    expect([sim.outputs.main, sim.outputs.slow]).toEqual([0, 0]);
  },
  { clocks: { clk: 4, slow_clk: 15 } },
);

const bothEdges = () =>
  circuit('BothEdges', { d: uint(4) }, ({ d }) => {
    const early = inDomain(domain('late', { clock: 'clk', edge: 'falling' }), () => delay(d));
    return { early, then: delay(early) };
  });

everywhere('a falling edge comes half-way through the cycle', bothEdges, (sim) => {
  sim.inputs.d = 7;
  sim.tick();
  expect([sim.outputs.early, sim.outputs.then]).toEqual([7, 7]);
});

for (const reset of ['sync', 'async']) {
  for (const resetActive of ['high', 'low']) {
    const design = () =>
      circuit('Resets', {}, () => ({ kept: count({}), cleared: count({ reset: 40 }) }), {
        domain: domain('core', { reset, resetActive }),
      });
    everywhere(`a ${reset} reset, active ${resetActive}`, design, (sim) => {
      sim.tick(3);
      sim.setReset(true);
      expect(sim.outputs.cleared).toBe(reset === 'async' ? 40 : 43);
      sim.tick(2);
      sim.setReset(false);
      sim.tick();
      expect({ ...sim.outputs }).toEqual({ kept: 6, cleared: 41 });
      sim.setReset(true);
      sim.setReset(false);
      sim.tick();
      expect(sim.outputs.cleared).toBe(reset === 'async' ? 41 : 42);
    });
  }
}

test('clocks and resets are ports named after their domain', () => {
  const design = circuit('Low', {}, () => ({ n: count() }), {
    domain: domain('core', { edge: 'falling', reset: 'async', resetActive: 'low' }),
  });
  expect(toVerilog(design)).toMatch(
    /input wire core_clk,\n {2}input wire core_rst_n,[^]*always @\(negedge core_clk or negedge core_rst_n\)/,
  );
  expect(toVerilog(circuit('Gate', { a: bit }, ({ a }) => ({ y: a.not() })))).not.toMatch(/clk|rst/);
});

const regions = () =>
  circuit('Regions', { enable: bit, clear: bit }, ({ enable, clear }) =>
    withReset(clear, () =>
      withEnable(enable, () => {
        const words = memory(uint(8), 2, { readDuringWrite: 'new' });
        const own = count();
        words.write(0, own);
        return { own, inner: counter({ enable: 1 }).count, free: count({}), word: words.read(0) };
      }),
    ),
  );

everywhere('an enable freezes a whole region, and its reset works regardless', regions, (sim) => {
  const after = (enable, clear, cycles) => {
    Object.assign(sim.inputs, { enable, clear });
    sim.tick(cycles);
    return Object.values(sim.outputs);
  };
  expect([after(1, 0, 3), after(0, 0, 5), after(0, 1, 1), after(1, 0, 1)]).toEqual([
    [3, 3, 3, 2],
    [3, 3, 3, 2],
    [0, 0, 3, 2],
    [1, 1, 4, 0],
  ]);
});

test('a random start exposes state without a reset, the same on both engines', () => {
  const design = circuit('Forgetful', {}, () => {
    const words = memory(uint(8), 2, { readDuringWrite: 'old', init: [9] });
    return { kept: count({}), cleared: count(), words: times(2, (address) => words.read(address, { clocked: false })) };
  });
  const start = (options) => ({ ...simulate(design, options).outputs });
  const starts = times(6, (randomSeed) => start({ randomSeed }));
  expect(start({})).toEqual({ kept: 0, cleared: 0, words: [9, 0] });
  expect(new Set(starts.map(({ kept }) => kept)).size).toBeGreaterThan(3);
  expect(new Set(starts.map(({ words }) => words[1])).size).toBeGreaterThan(3);
  expect(starts.map(({ cleared, words }) => [cleared, words[0]])).toEqual(times(6, () => [0, 9]));
  expect(start({ randomSeed: 4, engine: 'interpreter' })).toEqual(starts[4]);
});

test('one long tick equals many short ones, with the same prints at the same times', () => {
  const talking = (place) =>
    inDomain(place, () => {
      const value = count();
      when(value.slice(4, 0).eq(3), () => print(place.name, ' ', value));
      return value;
    });
  const design = circuit('Talking', {}, () => ({
    counts: [domain('a'), domain('b', { edge: 'falling' })].map(talking),
  }));
  const period = fc.constantFrom(2, 3, 7, 10, 10.001);
  const agrees = (a_clk, b_clk, engine) => {
    const [short, long] = [times(300, () => 1), [1, 170, 129]].map((ticks) => {
      const lines = [];
      const sim = simulate(design, {
        engine,
        clocks: { a_clk, b_clk },
        onPrint: (line) => lines.push(`${sim.time} ${line}`),
      });
      for (const cycles of ticks) sim.tick(cycles);
      return [sim.time, sim.outputs.counts, lines];
    });
    expect(long).toEqual(short);
  };
  fc.assert(fc.property(period, period, fc.constantFrom(...ENGINES), agrees));
});
