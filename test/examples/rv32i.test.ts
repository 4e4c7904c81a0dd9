import fc from 'fast-check';
import { simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { assemble } from '../../examples/rv32i/assembler.js';
import { processor } from '../../examples/rv32i/processor.js';
import { sorter } from '../../examples/rv32i/sort.js';
import { everywhere, lintOf, verilatorTest } from '../support/tools.js';

function sort(sim, numbers) {
  const data = sim.memory('data');
  data.load([numbers.length, ...numbers.map((number) => number >>> 0)]);
  sim.tickUntil(() => sim.outputs.halted);
  return data.dump(1, numbers.length).map((word) => word | 0);
}

/** Gives a function that runs the program on the given data words, and returns the registers. */
function machine(source) {
  const sim = simulate(processor({ program: assemble(`${source}\nebreak`) }));
  return (...words) => {
    sim.reset();
    sim.memory('data').load(words.map((word) => word >>> 0));
    sim.tickUntil(() => sim.outputs.halted);
    return sim
      .memory('registers')
      .dump()
      .map((word) => word | 0);
  };
}

everywhere(
  'the processor sorts',
  () => sorter,
  (sim) => {
    expect(sort(sim, [5, -3, 2 ** 31 - 1, 0, -(2 ** 31), 5, 1])).toEqual([-(2 ** 31), -3, 0, 1, 5, 5, 2 ** 31 - 1]);
  },
);

test('it sorts any list', () => {
  fc.assert(
    fc.property(fc.array(fc.integer(), { maxLength: 60, size: 'max' }), (numbers) => {
      expect(sort(simulate(sorter), numbers)).toEqual(numbers.toSorted((a, b) => a - b));
    }),
  );
});

test("the assembler gives the standard's encodings", () => {
  const source =
    'addi x1, x0, 5\nsub x3, x1, x2\nsw x1, 12(x2)\nlw x1, 12(x2)\nbeq x0, x0, -4\njal x0, -8\njalr x0, 0(x1)\nlui x5, 0x12345\nsrai x1, x1, 1\nebreak';
  expect(assemble(source)).toEqual([
    0x00500093, 0x402081b3, 0x00112623, 0x00c12083, 0xfe000ee3, 0xff9ff06f, 0x00008067, 0x123452b7, 0x4010d093,
    0x00100073,
  ]);
});

const below = (a, b) => a >>> 0 < b >>> 0;

test('arithmetic and branches agree with JavaScript', () => {
  const operations = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    sll: (a, b) => a << b,
    slt: (a, b) => a < b,
    sltu: below,
    xor: (a, b) => a ^ b,
    srl: (a, b) => a >>> b,
    sra: (a, b) => a >> b,
    or: (a, b) => a | b,
    and: (a, b) => a & b,
  };
  const branches = {
    beq: (a, b) => a === b,
    bne: (a, b) => a !== b,
    blt: (a, b) => a < b,
    bge: (a, b) => a >= b,
    bltu: below,
    bgeu: (a, b) => !below(a, b),
  };
  const run = machine(
    [
      'lw x1, 0(x0)\nlw x2, 4(x0)',
      ...Object.keys(operations).map((name, index) => `${name} x${3 + index}, x1, x2`),
      ...Object.keys(branches).map(
        (name, index) => `addi x${13 + index}, x0, 1\n${name} x1, x2, 8\naddi x${13 + index}, x0, 0`,
      ),
      'addi x19, x1, -1000\nsrai x20, x1, 7\nsltiu x21, x1, -2',
    ].join('\n'),
  );
  const agrees = (a, other, isSame) => {
    const b = isSame ? a : other;
    const wanted = [
      ...Object.values({ ...operations, ...branches }).map((oracle) => oracle(a, b)),
      a - 1000,
      a >> 7,
      below(a, -2),
    ];
    expect(run(a, b).slice(3, 22)).toEqual(wanted.map((value) => value | 0));
  };
  fc.assert(fc.property(fc.integer(), fc.integer(), fc.boolean(), agrees), { numRuns: 200 });
});

test('bytes, halves, upper immediates, calls, and the register that stays zero', () => {
  const run = machine(`
    lb x1, 3(x0)\nlbu x2, 3(x0)\nlh x3, 2(x0)\nlhu x4, 2(x0)
    sb x1, 5(x0)\nsh x3, 10(x0)\nlw x5, 4(x0)\nlw x6, 8(x0)
    lui x7, 0x80000\nauipc x8, 1\njal x9, 8\naddi x7, x0, 0\njalr x10, 13(x9)\naddi x7, x0, 0\naddi x0, x0, 9`);
  expect(run(0x89abcdef, 0x11111111, 0x22222222).slice(0, 11)).toEqual(
    [0, -0x77, 0x89, 0xffff89ab, 0x89ab, 0x11118911, 0x89ab2222, 0x80000000, 0x1024, 44, 52].map((word) => word | 0),
  );
});

test('an illegal instruction stops the simulation', () => {
  expect(() => simulate(processor({ program: [0x13, 0xffffffff] })).tick(2)).toThrow(
    'illegal instruction ffffffff at 00000004',
  );
});

verilatorTest('its Verilog is free of lint', () => expect(lintOf(sorter)).toBe(''));
