import { assert, assume, bit, circuit, domain, memory, reg, sint, uint, when } from 'gatewright';
import { delay, popCount, stream } from 'gatewright/lib';
import { simulate } from 'gatewright/sim';
import { prove, proveEquivalent } from 'gatewright/tools';
import { expect, test } from 'vitest';
import { counter } from '../../examples/counter.js';
import { twoClockFifo } from '../../examples/two-clock-fifo.js';

const statusOf = async (...args) => (await prove(...args)).status;
const logic = (body, inputs = { a: uint(8), b: uint(8) }) => circuit('Logic', inputs, (ports) => void body(ports));
const counting = (check, options) =>
  circuit(
    'Counting',
    { enable: bit },
    ({ enable }) => {
      const count = reg(uint(8), { reset: 0 });
      when(enable, () => count.set(count.addWrap(2)));
      check(count, enable);
      return { count };
    },
    options,
  );

test('combinational logic is proved completely, or refuted with its one bad input', async () => {
  expect(
    await statusOf(logic(({ a, b }) => assert(a.div(b).mul(b).add(a.rem(b)).eq(a)), { a: sint(5), b: sint(5) })),
  ).toBe('proved');
  const { status, summary } = await prove(
    logic(({ a }) => assert(a.ne(0x123456789abcdefn), 'a is ', { hex: a }), { a: uint(70) }),
  );
  expect([status, summary]).toEqual(['refuted', expect.stringContaining('a is 000123456789abcdef')]);
});

test('assumptions narrow the inputs', async () => {
  const claim = ({ a, b }) => assert(a.addWrap(b).ge(a));
  expect(await statusOf(logic(claim))).toBe('refuted');
  expect(await statusOf(logic((ports) => [claim(ports), assume(ports.a.add(ports.b).le(255))]))).toBe('proved');
});

test('assumptions that cannot be met, at once or later, prove nothing', async () => {
  expect(await statusOf(logic(({ a }) => [assume(a.gt(9)), assume(a.lt(5)), assert(a.eq(77))]))).toBe('vacuous');
  expect(
    await statusOf(counting((count, enable) => [assume(enable), assume(count.lt(6)), assert(count.ne(100))])),
  ).toBe('vacuous');
});

test('proved, bounded and refuted are never blurred', async () => {
  const even = counting((count) => assert(count.bit(0).not()));
  const belowTwenty = counting((count) => assert(count.lt(20)));
  expect(await statusOf(even)).toBe('proved');
  expect(await prove(even, { induction: false, depth: 5 })).toMatchObject({ status: 'bounded', depth: 5 });
  expect(await prove(belowTwenty, { depth: 10 })).toMatchObject({ status: 'bounded', depth: 10 });
  expect((await prove(belowTwenty, { depth: 11 })).summary).toContain('assertion failed in cycle 10');
});

test('resets in mid-run are tried, each in its own way', async () => {
  // Only a synchronous reset lets the delayed copy see the count from before it.
  const design = (reset) =>
    counting((count) => assert(count.ge(delay(count))), { domain: domain('core', { reset, resetActive: 'low' }) });
  expect((await prove(design('sync'), { depth: 6 })).summary).toMatch(/^refuted: .* in cycle 2/);
  expect(await statusOf(design('async'), { depth: 6 })).toBe('bounded');
});

test('a forbidden collision is an assertion too', async () => {
  const design = (flip) =>
    circuit('Ram', { address: uint(2) }, ({ address }) => {
      const words = memory(bit, 4, { readDuringWrite: 'forbidden' });
      words.write(address, 1);
      return { word: words.read(address.or(flip).xor(address.and(1))) };
    });
  expect([await statusOf(design(1)), (await prove(design(2))).summary]).toEqual([
    'proved',
    expect.stringContaining('memory collision'),
  ]);
});

test('a proof that takes too long says so, and the next one works', async () => {
  const hard = logic(({ a, b, c }) => assert(a.mul(b.add(c)).eq(a.mul(b).add(a.mul(c)))), {
    a: uint(32),
    b: uint(32),
    c: uint(32),
  });
  expect(await statusOf(hard, { timeout: 1 })).toBe('timedOut');
  expect(await statusOf(logic(({ a }) => assert(a.ge(a.shr(1)))))).toBe('proved');
});

test('equivalence, of logic and of streams', async () => {
  const ones = (count) => circuit('Ones', { a: uint(7) }, ({ a }) => ({ y: count(a) }));
  const serial = (bits) =>
    ones((a) =>
      a
        .bits()
        .slice(0, bits)
        .reduce((sum, each) => sum.addWrap(each), a.wrap(0).extend(3)),
    );
  expect((await proveEquivalent(ones(popCount), serial(7))).status).toBe('proved');
  const { summary, trace } = await proveEquivalent(ones(popCount), serial(6));
  expect(summary).toMatch(/`y` is \d in the first circuit and \d in the second/);
  const sim = simulate(serial(6));
  sim.play(trace);
  expect(sim.inputs.a).toBeGreaterThanOrEqual(64);

  const staged = (stage) => circuit('Staged', { input: stream(uint(2)) }, ({ input }) => ({ output: stage(input) }));
  expect(
    (
      await proveEquivalent(
        staged((s) => s.stage()),
        staged((s) =>
          s
            .map((x) => x.not())
            .map((x) => x.not())
            .stage(),
        ),
      )
    ).status,
  ).toBe('proved');
  expect(
    (
      await proveEquivalent(
        staged((s) => s.stage()),
        staged((s) => s.skid()),
      )
    ).status,
  ).toBe('refuted');
});

test('what cannot be proved is refused', async () => {
  await expect(prove(counter)).rejects.toThrow('Counter has no assertion to prove.');
  await expect(proveEquivalent(twoClockFifo(), twoClockFifo())).rejects.toThrow('uses several clocks');
  await expect(
    proveEquivalent(
      counter,
      counting(() => undefined),
    ),
  ).rejects.toThrow('Counter has the output `full` (bit), and Counting has no such port.');
});
