import {
  assert,
  assume,
  bit,
  circuit,
  cover,
  enumeration,
  fixed,
  memory,
  print,
  reg,
  sint,
  uint,
  vec,
  when,
} from 'gatewright';
import { toText, toVerilog, toWaveDromSvg } from 'gatewright/emit';
import { simulate } from 'gatewright/sim';
import { replay } from 'gatewright/tools';
import { describe, expect, test, vi } from 'vitest';
import { counter } from '../../examples/counter.js';
import { ENGINES, icarusTest } from '../support/tools.js';

test('the counter is simulated, drawn and emitted', () => {
  const sim = simulate(counter, { trace: true });
  sim.inputs.enable = 1;
  sim.tick(3);
  expect(sim.outputs.count).toBe(3);
  expect(toText(sim.trace)).toMatchInlineSnapshot(`
    "cycle   0  1  2  3
    enable ▔▔▔▔▔▔▔▔▔▔▔▔
    count  │0 │1 │2 │3
    full   ▁▁▁▁▁▁▁▁▁▁▁▁"
  `);
  expect(toVerilog(counter)).toContain('// Cycles seen with `enable` high.\n  output reg [7:0] count');
  expect(toWaveDromSvg(sim.trace)).toMatch(/^<svg[^]*>count</);
});

const Phase = enumeration('Phase', ['Idle', 'Busy']);
const echo = circuit(
  'Echo',
  { byte: uint(8), wide: sint(100), gain: fixed(8, 4), phase: Phase, pair: { x: bit, list: vec(sint(4), 2) } },
  (ports) => ({ seen: { ...ports, wide: ports.wide.fits(8) }, negated: ports.wide.neg() }),
);

const checked = circuit('Checked', { step: uint(2) }, ({ step }) => {
  const total = reg(uint(8), { reset: 0 });
  total.set(total.addWrap(step));
  assume(step.ne(3), 'a step of three');
  assert(total.le(20), 'the total reached ', total);
  cover(step.eq(0), 'rests');
  when(total.eq(4), () =>
    print('100% "four" \\ ', { hex: total }, ' ', { binary: step }, ' ', total.neg(), ' ', busyAfterStart()),
  );
  return { total };
});

function busyAfterStart() {
  const phase = reg(Phase);
  phase.set('Busy');
  return phase;
}

describe.each(ENGINES)('%s', (engine) => {
  test('inputs take numbers, bigints, booleans, names and whole structs', () => {
    const sim = simulate(echo, { engine });
    Object.assign(sim.inputs, {
      byte: 255n,
      wide: -(2n ** 99n),
      gain: -1.5,
      phase: 'Busy',
      pair: { x: true, list: [-8, 7] },
    });
    const before = sim.outputs.seen;
    sim.inputs.pair.list[1] = -1;
    expect(before).toEqual({ byte: 255, wide: 0, gain: -1.5, phase: 'Busy', pair: { x: 1, list: [-8, 7] } });
    expect([sim.outputs.seen.pair.list[1], sim.inputs.gain, sim.bigOutputs.negated, sim.bigOutputs.seen.gain]).toEqual([
      -1,
      -1.5,
      2n ** 99n,
      -24n,
    ]);
  });

  test('an inner memory can be loaded and inspected', () => {
    const Store = circuit('Store', { address: uint(2) }, ({ address }) => {
      const words = memory({ tag: sint(4), body: uint(70) }, 4, { readDuringWrite: 'old' });
      words.write(0, { tag: -2, body: 1 });
      return { tag: words.read(address, { clocked: false }).tag };
    });
    const sim = simulate(
      circuit('Top', { address: uint(2) }, (ports) => Store(ports)),
      { engine },
    );
    const words = sim.memory('store.words');
    sim.inputs.address = 3;
    expect(sim.outputs.tag).toBe(0);
    words.load([{ tag: -5, body: 2n ** 69n }], 3);
    expect(sim.outputs.tag).toBe(-5);
    sim.tick();
    expect([words.get(0), words.dump()[3]]).toEqual([
      { tag: -2, body: 1n },
      { tag: -5, body: 2n ** 69n },
    ]);
    expect(() => words.load([0, { tag: 8, body: 0 }])).toThrow('8 does not fit `store.words[1].tag` (sint 4)');
    expect(() => words.load([0, 0], 3)).toThrow('2 words from address 3 do not fit');
    expect(words.get(0).tag).toBe(-2);
  });

  test('a failed assertion gives its line, the cycle and the last cycles', () => {
    const sim = simulate(checked, { engine, onPrint: () => undefined });
    sim.inputs.step = 2;
    expect(() => sim.tick(1000)).toThrow(
      /simulator\.test\.ts:\d+:3 {2}assertion failed in cycle 11: the total reached 22\n\ncycle {2}4 {2}5 {2}6 {2}7 {2}8 {2}9 {2}10 11\ntotal │8 │10│12│14│16│18│20│22$/,
    );
    expect(sim.cycle).toBe(11);
  });

  test('a broken assumption throws, except in reset', () => {
    const sim = simulate(checked, { engine });
    sim.inputs.step = 3;
    sim.reset();
    expect(() => sim.tick()).toThrow('assumption broken in cycle 1: a step of three');
  });

  test('prints and cover points', () => {
    const lines = [];
    const sim = simulate(checked, { engine, onPrint: (line) => lines.push(line) });
    sim.tick(4);
    sim.inputs.step = 2;
    sim.tick(5);
    expect([lines, sim.coverage, sim.outputs.total]).toEqual([['100% "four" \\ 04 10 -4 Busy'], { rests: 4 }, 10]);
  });

  test('toggles and events are counted', () => {
    const sim = simulate(counter, { engine });
    const [toggles, odd] = [sim.countToggles('count'), sim.countEvents(() => sim.outputs.count % 2)];
    sim.inputs.enable = 1;
    sim.tick(256);
    expect([toggles.count, odd.count]).toEqual([510, 128]);
  });

  test('a trace plays again, resets included', () => {
    const first = simulate(counter, { trace: true });
    first.inputs.enable = 1;
    first.tick(5);
    first.reset();
    first.tick(2);
    const second = simulate(counter, { trace: true, engine });
    second.play(first.trace);
    expect([second.outputs.count, second.trace]).toEqual([2, first.trace]);
  });
});

icarusTest('the Verilog prints the same line', async () => {
  const lines = [];
  const sim = simulate(checked, { trace: true, onPrint: (line) => lines.push(line) });
  sim.inputs.step = 2;
  sim.tick(5);
  expect(await replay(checked, sim.trace)).toEqual({ matches: true, printed: lines });
});

test('a field that is too wide for a number does not hide its neighbours', () => {
  const sim = simulate(circuit('Wide', { a: { valid: bit, data: uint(128) } }, ({ a }) => ({ y: a })));
  sim.inputs.a.valid = 1;
  expect(sim.outputs.y.valid).toBe(1);
  expect(() => sim.outputs.y.data).toThrow('Read sim.bigOutputs.y.data.');
});

test('simulators of one circuit share no state', () => {
  const [first, second] = [simulate(counter), simulate(counter)];
  first.inputs.enable = 1;
  first.tick(300);
  expect([first.outputs.count, second.outputs.count, second.peek('count')]).toEqual([44, 0, 0]);
});

test.each([
  [(sim) => (sim.inputs.byte = 256), '256 does not fit the input `byte` (uint 8): the range is 0 to 255.'],
  [(sim) => (sim.inputs.byte = 1.5), 'it is not a whole number'],
  [(sim) => (sim.inputs.byte = undefined), 'it is not a finite number'],
  [(sim) => (sim.inputs.gain = 8), 'the range is -8 to 7.9375'],
  [(sim) => (sim.inputs.phase = 'Done'), 'its members are Idle, Busy'],
  [(sim) => (sim.inputs.pair = { x: 1, list: [0, 8] }), '8 does not fit the input `pair.list.1`'],
  [(sim) => (sim.inputs.bite = 1), 'sim.inputs has no input `bite`.'],
  [(sim) => (sim.outputs.seen = 1), 'is an output'],
  [(sim) => sim.outputs.negated, 'Read sim.bigOutputs.negated.'],
  [(sim) => sim.tick(-1), 'a number of cycles must be a whole number, not -1.'],
  [(sim) => sim.tick(1, 'fast'), 'there is no clock named `fast`.'],
  [(sim) => sim.peek('nothing'), 'there is no signal named `nothing`.'],
  [(sim) => sim.memory('ram'), 'there is no memory named `ram`.'],
  [(sim) => sim.trace, 'this simulation records no trace.'],
  [
    (sim) => sim.tickUntil(() => sim.outputs.seen.byte, { timeout: 5 }),
    'timed out after 5 cycles, waiting for `sim.outputs.seen.byte`.',
  ],
  [() => simulate(echo, { tracing: true }), 'simulate has no option `tracing`.'],
  [() => simulate(echo, { clocks: { clk: 0 } }), 'the period of clk must be from 0.01'],
])('mistake %#: changes nothing, and says where and why', (mistake, text) => {
  const sim = simulate(echo);
  expect(() => mistake(sim)).toThrow(text);
  expect(() => mistake(sim)).toThrow(/^\S*simulator\.test\.ts:\d+:\d+ /);
  expect(sim.outputs.seen).toEqual(simulate(echo).outputs.seen);
});

test('a trace in memory stops at its limit, and what it holds is still there', () => {
  const sim = simulate(counter, { trace: true, traceLimit: 100 });
  sim.inputs.enable = 1;
  expect(() => sim.tick(1000)).toThrow('past its limit of 100 value changes');
  expect(toText(sim.trace, { cycles: [90, 91], signals: ['count'] })).toContain('│90│91');
});

test('where WebAssembly memory cannot be had, the error offers the interpreter', () => {
  const refusing = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function () {
    throw new RangeError('could not allocate memory');
  });
  expect(() => simulate(counter)).toThrow(/could not allocate memory[^]*engine: 'interpreter'/);
  refusing.mockRestore();
});

test('a vector of no elements is a field like any other', () => {
  const passOn = circuit('PassOn', { given: { level: uint(3), none: vec(bit, 0) } }, ({ given }) => ({ same: given }));
  const sim = simulate(passOn);
  sim.inputs.given = { level: 5, none: [] };
  expect(sim.outputs.same).toEqual({ level: 5, none: [] });
});

test('a function in place of a sink is refused with the way to make one', () => {
  expect(() => simulate(counter, { traceTo: () => {} })).toThrow(/`traceTo` takes a sink[^]*vcdStream\(write\)/);
});
