import { assert, bit, circuit, memory, reg, uint, when, wire } from 'gatewright';
import { toText } from 'gatewright/emit';
import { counter, fifo, popCount, roundRobin, stream, streamOf, upDownCounter } from 'gatewright/lib';
import { simulate } from 'gatewright/sim';
import { prove } from 'gatewright/tools';
import { expect, test } from 'vitest';

/** Follows any one beat, which `picks` chooses: it must leave unchanged, after exactly those that entered before it. */
function ordering(depth, queue) {
  return circuit('Ordering', { input: stream(uint(2)), picks: bit }, ({ input, picks }) => {
    const { output, level } = queue(input, depth);
    const inside = upDownCounter(depth + 1, { up: input.fire(), down: output.fire() });
    const followed = reg({ isInside: bit, ahead: inside.shape, data: uint(2) }, { reset: 0 });
    when(followed.isInside.not().and(picks).and(input.fire()), () =>
      followed.set({ isInside: 1, ahead: inside.subWrap(output.fire()), data: input.data }),
    );
    when(followed.isInside.and(output.fire()), () => {
      followed.ahead.set(followed.ahead.subWrap(1));
      followed.isInside.set(followed.ahead.any());
    });
    assert(inside.eq(level), 'the level is wrong');
    when(followed.isInside, () => assert(followed.ahead.lt(inside), 'a beat was lost'));
    when(followed.isInside.and(followed.ahead.eq(0)).and(output.valid), () =>
      assert(output.data.eq(followed.data), 'sent ', followed.data, ' but got ', output.data),
    );
    return { output };
  });
}

test.each([
  [2, false],
  [3, false],
  [3, true],
])('a FIFO of %i keeps its order (block RAM: %s)', async (depth, blockRam) => {
  expect(
    await prove(
      ordering(depth, (input) => fifo(input, depth, { blockRam })),
      { depth: 30, timeout: 60 },
    ),
  ).toMatchObject({ status: 'proved' });
});

/** Takes one beat too many, which overwrites the oldest. */
function brokenFifo(input, depth) {
  const words = memory(uint(2), depth, { readDuringWrite: 'old' });
  const isTaken = wire(bit);
  const level = upDownCounter(depth + 1, { up: input.fire(), down: isTaken });
  input.ready.set(level.le(depth));
  words.write(counter(depth, { enable: input.fire() }).value, input.data, { enable: input.fire() });
  const output = streamOf(level.any(), words.read(counter(depth, { enable: isTaken }).value, { clocked: false }));
  isTaken.set(output.fire());
  return { output, level };
}

test('a broken FIFO is refuted, with a trace that fails the same way', async () => {
  const design = ordering(2, brokenFifo);
  const { status, summary, trace } = await prove(design);
  expect(status).toBe('refuted');
  expect(summary).toMatch(/proofs\.test\.ts:\d+:\d+ {2}assertion failed in cycle 3: sent \d but got \d\n\ncycle /);
  expect(toText(trace, { signals: ['level'] })).toBe('cycle  0  1  2  3\nlevel │0 │1 │2 │3');
  const sim = simulate(design);
  sim.play(trace);
  expect(() => sim.tick()).toThrow(summary.slice('refuted: '.length));
});

test('the arbiter grants exactly one of the requests, if there is any', async () => {
  const design = circuit('OneGrant', { requests: uint(5), advance: bit }, ({ requests, advance }) => {
    const { grants } = roundRobin(requests, advance);
    assert(popCount(grants).eq(requests.any()));
    assert(grants.and(requests).eq(grants));
  });
  expect((await prove(design)).status).toBe('proved');
});
