// Cases in which simulation and Verilog are known to part ways easily. Each runs on both engines and in Icarus.
import { bit, circuit, lit, memory, named, reg, sint, uint, vec } from 'gatewright';
import { toVerilog } from 'gatewright/emit';
import { times } from 'gatewright/lib';
import { simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { ENGINES, everywhere, expectReplay, icarusTest, lintOf, verilatorTest } from '../support/tools.js';

/** Gives combinational `logic` each row's inputs, and expects its outputs. */
function table(title, inputs, logic, rows) {
  everywhere(
    title,
    () => circuit('Case', inputs, (ports) => ({ y: logic(ports) })),
    (sim) => {
      for (const [given, wanted] of rows) {
        Object.assign(sim.inputs, given);
        expect(sim.bigOutputs.y).toEqual(wanted.map(BigInt));
        sim.tick();
      }
    },
  );
}

for (const width of [8, 32, 64, 65]) {
  const top = 2n ** BigInt(width);
  table(
    `u${width} against s${width} compares by value`,
    { a: uint(width), b: sint(width) },
    ({ a, b }) => [a.toSInt().lt(b), a.asSInt().lt(b), a.lt(b.asUInt()), a.toSInt().mul(b)],
    [
      [{ a: top - 2n, b: 5 }, [0, 1, 0, 5n * (top - 2n)]],
      [{ a: 3, b: -1 }, [0, 0, 1, -3]],
    ],
  );
  table(
    `u${width}: a carry survives a shift, and a wrapped one stays lost`,
    { a: uint(width), b: uint(width) },
    ({ a, b }) => [
      a.add(b).shr(1),
      a.addWrap(b).shr(1),
      a.addWrap(b).mul(a),
      a.not().extend(width + 1),
      a.addWrap(b).eq(0),
    ],
    [[{ a: top - 1n, b: 1 }, [top / 2n, 0, 0, 0, 1]]],
  );
}

table(
  'a signed shift right keeps the sign, in any surroundings',
  { a: sint(10), by: uint(4), c: uint(10) },
  ({ a, by, c }) => [a.shr(1), a.shr(by), a.asUInt().shr(by), a.shr(by).asUInt().xor(c)],
  [
    [{ a: -6, by: 1, c: 0 }, [-3, -3, 509, 1021]],
    [{ by: 15 }, [-3, -1, 0, 1023]],
  ],
);

table(
  'division truncates, and by zero gives 0 with the dividend left over',
  { a: sint(8), b: sint(8) },
  ({ a, b }) => [a.div(b), a.rem(b), a.asUInt().div(b.asUInt()), a.asUInt().rem(b.asUInt())],
  [
    [{ a: -5, b: 2 }, [-2, -1, 125, 1]],
    [{ a: 5, b: -2 }, [-2, 1, 0, 5]],
    [{ a: -5, b: 0 }, [0, -5, 0, 251]],
    [{ a: -128, b: -1 }, [128, 0, 0, 128]],
  ],
);

const wideProduct = ({ a, b }) => [a.mul(b), a.mul(-3)];
table('a signed product of 600 bits', { a: sint(300), b: sint(300) }, wideProduct, [
  [{ a: -(2n ** 299n), b: -5 }, [5n * 2n ** 299n, 3n * 2n ** 299n]],
]);

verilatorTest('Verilator accepts it too', () => {
  expect(lintOf(circuit('Product', { a: sint(300), b: sint(300) }, (ports) => ({ y: wideProduct(ports) })))).toBe('');
});

const WIDE = 0x1129c10c74e619c7bf2334b46b7ce51b6n;
table('a wide value divided by 1 is itself', { a: uint(129), b: uint(129) }, ({ a, b }) => [a.div(b), a.rem(b)], [
  [{ a: WIDE, b: 1 }, [WIDE, 0]],
]);

table(
  'values past 32 bits stay exact',
  { a: uint(40), b: uint(32) },
  ({ a, b }) => [a.slice(39, 32), b, b.not(), a.shl(20)],
  [[{ a: 0xab12345678, b: 0xffffffff }, [0xab, 4294967295, 0, 0xab12345678n << 20n]]],
);

test('as numbers too', () => {
  for (const engine of ENGINES) {
    const sim = simulate(
      circuit('Through', { a: { u32: uint(32), u53: uint(53), s53: sint(53) } }, ({ a }) => ({ y: a })),
      { engine },
    );
    sim.inputs.a = { u32: 0xffffffff, u53: 2 ** 53 - 1, s53: -(2 ** 52) };
    expect(sim.outputs.y).toEqual({ u32: 4294967295, u53: 2 ** 53 - 1, s53: -(2 ** 52) });
  }
});

table('a constant output holds from time zero', {}, () => [lit(uint(4), 8)], [[{}, [8]]]);

const Inner = circuit('Inner', { nothing: uint(0), a: uint(4) }, ({ nothing, a }) => {
  const empty = reg(uint(0));
  empty.set(nothing);
  const words = memory(uint(0), 4, { readDuringWrite: 'old' });
  words.write(a.slice(1, 0), nothing);
  return { none: words.read(0), sum: a.add(empty), flags: [empty.any(), empty.all(), empty.eq(nothing)] };
});
const zeroWidth = () =>
  circuit('ZeroWidth', { nothing: uint(0), list: vec(bit, 0), a: uint(4) }, ({ nothing, a }) => Inner({ nothing, a }));

everywhere('a value of no bits is zero', zeroWidth, (sim) => {
  sim.inputs.a = 9;
  sim.inputs.nothing = 0;
  expect({ ...sim.outputs }).toEqual({ none: 0, sum: 9, flags: [0, 1, 1] });
});

test('a port of no bits is no port', () => expect(toVerilog(zeroWidth())).not.toMatch(/nothing|wire none|list|\[-1/));

const Leaf = circuit('cell', { input: bit }, ({ input }) => ({ output: input.not() }));
const awkwardNames = () =>
  circuit('module', { dist: uint(4), leaf: bit, sum: bit }, (ports) => {
    const logic = reg(uint(4), { reset: 0 });
    const sum = logic.addWrap(ports.dist);
    const clk = sum.not();
    logic.set(clk);
    const leaf = Leaf({ input: ports.leaf });
    const größe = named(leaf.output.xor(ports.sum), 'leaf');
    return { final: sum, bit: größe };
  });

everywhere('keywords and clashing names', awkwardNames, (sim) => {
  Object.assign(sim.inputs, { dist: 3, leaf: 0, sum: 0 });
  sim.tick();
  expect({ ...sim.outputs }).toEqual({ final: 15, bit: 1 });
});

test('ports keep their names, and everything else gives way', () => {
  const verilog = toVerilog(awkwardNames());
  for (const text of [
    'module \\module ',
    'input wire [3:0] \\dist ',
    'input wire leaf,',
    'input wire sum,',
    'reg [3:0] logic_1',
    '\\cell  leaf_1 (',
  ]) {
    expect(verilog).toContain(text);
  }
});

verilatorTest('keywords parse as SystemVerilog', () => expect(lintOf(awkwardNames())).not.toMatch(/%Error: .*syntax/));

const collision = (readDuringWrite) =>
  circuit('Collision', { write: bit, read: bit }, ({ write, read }) => {
    const words = memory(uint(8), 4, { readDuringWrite, init: [0, 0, 0, 7] });
    words.write(3, 9, { enable: write });
    return { word: words.read(3, { enable: read }) };
  });

for (const [rule, word] of [
  ['old', 7],
  ['new', 9],
]) {
  everywhere(
    `a read during a write gives the ${rule} word, and zero before the first read`,
    () => collision(rule),
    (sim) => {
      sim.tick();
      expect(sim.outputs.word).toBe(0);
      Object.assign(sim.inputs, { write: 1, read: 1 });
      sim.tick();
      expect(sim.outputs.word).toBe(word);
    },
  );
}

everywhere(
  'a RAM that forbids collisions also reads zero at first',
  () => collision('forbidden'),
  (sim) => expect(sim.outputs.word).toBe(0),
);

test.each(ENGINES)('a forbidden collision is an error (%s)', (engine) => {
  const sim = simulate(collision('forbidden'), { engine });
  sim.inputs.read = 1;
  sim.tick(2);
  sim.inputs.write = 1;
  expect(() => sim.tick()).toThrow(
    /pitfalls\.test\.ts:\d+:\d+ {2}memory collision in cycle 2: word 3 is read and written/,
  );
});

const registered = () =>
  circuit('Registered', { d: uint(8) }, ({ d }) => {
    const q = reg(uint(8));
    q.set(d);
    return { y: d.add(1), q };
  });

everywhere('outputs settle at once, in any order of reading', registered, (sim) => {
  sim.inputs.d = 5;
  expect([sim.outputs.q, sim.outputs.y, sim.outputs.q]).toEqual([0, 6, 0]);
  sim.tick();
  expect([sim.outputs.y, sim.outputs.q]).toEqual([6, 5]);
});

const chain = (length) =>
  circuit('Chain', { start: uint(32) }, ({ start }) => {
    let total = start;
    for (let step = 0; step < length; step++) total = total.addWrap(1);
    return { total };
  });

test('a chain of 100,000 steps builds, simulates and emits', () => {
  const design = chain(100_000);
  for (const engine of ENGINES) expect(simulate(design, { engine }).outputs.total).toBe(100_000);
  expect(toVerilog(design).match(/\+ 32'd1/g)).toHaveLength(100_000);
});

icarusTest('a long chain runs in Icarus', () => {
  const design = chain(5000);
  return expectReplay(design, simulate(design, { trace: true }).trace);
});

test('so do 20,000 registers in a row, and a hierarchy 300 deep', () => {
  const line = circuit('Line', { a: bit }, ({ a }) => {
    const stages = times(20_000, () => reg(bit));
    stages.forEach((stage, index) => stage.set(stages[index - 1] ?? a));
    return { y: stages.at(-1) };
  });
  const sim = simulate(line);
  sim.inputs.a = 1;
  expect(sim.tickUntil(() => sim.outputs.y)).toBe(20_000);

  const nested = times(300, String).reduce(
    (inner) => circuit('Level', { a: uint(9) }, ({ a }) => inner({ a: a.addWrap(1) })),
    circuit('Core', { a: uint(9) }, ({ a }) => ({ y: a })),
  );
  expect(simulate(nested).outputs.y).toBe(300);
  expect(toVerilog(nested).match(/^module/gm)).toHaveLength(301);
});

test('a name with a space is refused', () => {
  expect(() => circuit('Spaced', { 'data in': bit }, () => ({}))).toThrow('"data in" cannot be the name of a port');
  expect(() => simulate(circuit('Spaced', { a: bit }, ({ a }) => ({ 'data out': a })))).toThrow(
    '"data out" cannot be the name of a port',
  );
});

const roundings = () =>
  circuit('Roundings', { a: uint(4) }, ({ a }) => ({
    y: ['floor', 'halfUp', 'halfEven'].map((mode) => a.round(2, mode)),
  }));

everywhere('only rounding to even is free of bias', roundings, (sim) => {
  const bias = [0, 0, 0];
  for (let a = 0; a < 16; a++, sim.tick()) {
    sim.inputs.a = a;
    sim.outputs.y.forEach((rounded, mode) => (bias[mode] += (rounded - a / 4) / 16));
  }
  expect(bias).toEqual([-0.375, 0.125, 0]);
});
