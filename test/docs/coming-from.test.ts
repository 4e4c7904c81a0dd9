// Runs each piece of Gatewright in the tables of docs/coming-from.md, and checks its list of surprises.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { bit, blackBox, cat, circuit, domain, inDomain, lit, memory, mux, reg, sint, stateMachine } from 'gatewright';
import { switchOn, uint, vec, when, wire, withEnable } from 'gatewright';
import { toVerilog } from 'gatewright/emit';
import { stream } from 'gatewright/lib';
import { evaluate, simulate } from 'gatewright/sim';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { everywhere } from '../support/tools.js';

const [structure, expressions, testing] = marked
  .lexer(readFileSync(`${ROOT}docs/coming-from.md`, 'utf8'))
  .filter(({ type }) => type === 'table')
  .map(({ rows }) => rows);
const codeOf = (cell) => cell.tokens.find(({ type }) => type === 'codespan')?.text;

test('this file has each cell of the other tables, letter for letter', () => {
  const source = readFileSync(new URL(import.meta.url), 'utf8');
  const cells = [...structure, ...testing].flatMap((row) => codeOf(row.at(-1)) ?? []);
  expect(cells.length).toBeGreaterThan(20);
  expect(cells.filter((cell) => !source.includes(cell))).toEqual([]);
});

// Gatewright simulates each black box's stand-in, and Icarus its source.
function allExpressions() {
  const inputs = { a: uint(8), b: uint(8), i: uint(3), s: bit };
  const boxes = expressions.map(([, { text: bits }, verilog, , , ours], index) => {
    const build = new Function('{ a, b, i, s }', 'cat', 'mux', `return ${codeOf(ours)};`);
    return blackBox(`Row${index}`, {
      inputs,
      outputs: { y: uint(Number(bits)) },
      standIn: (signals) => ({ y: build(signals, cat, mux).asUInt() }),
      source: `module Row${index} (input [7:0] a, input [7:0] b, input [2:0] i, input s, output [${bits}-1:0] y);
        assign y = ${codeOf(verilog)};
      endmodule`,
    });
  });
  return circuit('Expressions', inputs, (signals) => ({ rows: boxes.map((box) => box(signals).y) }));
}

everywhere('each expression has the width and the value of its Verilog', allExpressions, (sim) => {
  const values = fc.record({ a: fc.nat(255), b: fc.nat(255), i: fc.nat(7), s: fc.nat(1) });
  for (const inputs of [...fc.sample(values, 100), { a: 255, b: 255 }]) {
    Object.assign(sim.inputs, inputs);
    sim.tick();
  }
  expect(sim.outputs.rows[0]).toBe(510);
});

test('modules, wires, registers and simulation', () => {
  const inputs = { a: uint(8) };
  const body = ({ a }) => {
    const w = wire(uint(8));
    w.set(a);
    const y = w.not();
    return { y };
  };
  const invert = circuit('Invert', inputs, body);
  const top = circuit('Top', inputs, ({ a }) => {
    const { y } = invert({ a });
    const r = reg(uint(8), { reset: 0 });
    r.set(a);
    return { y, r, five: lit(uint(8), 5) };
  });
  const sim = simulate(top);
  sim.inputs.a = 5;
  expect([sim.outputs.y, sim.outputs.r, sim.outputs.five]).toEqual([250, 0, 5]);
  sim.tick();
  expect(sim.outputs.r).toBe(5);
  expect(toVerilog(top)).toMatch(/module Invert \(\s+input wire \[7:0\] a,\s+output wire \[7:0\] y/);
});

test('conditions and cases', () => {
  const choosing = (choose) => (s, a) => {
    const w = wire(uint(8));
    choose({ s, a, load: () => w.set(9), clear: () => w.set(0) });
    return w;
  };
  const byBit = choosing(({ s, load, clear }) => when(s, load).otherwise(clear));
  const byCase = choosing(({ a, load, clear }) => switchOn(a).case(1, load).default(clear));
  for (const logic of [byBit, byCase])
    expect([0, 1].map((value) => evaluate(logic, [bit, uint(8)], [value, value]))).toEqual([0, 9]);
});

test('state machines, shapes, memories, clocks and black boxes', () => {
  const [inputs, outputs] = [{ d: bit }, { q: bit }];
  const pad = blackBox('Pad', { inputs, outputs });
  const shapes = { z: { re: sint(8), im: sint(8) }, v: vec(uint(8), 4), words: stream(uint(8)) };
  const top = circuit('Top', shapes, ({ v, words }) => {
    const [Idle, Busy] = [(goTo) => goTo('Busy'), (goTo) => goTo('Idle')];
    const ram = memory(uint(8), 256, { readDuringWrite: 'old' });
    ram.write(v[0], words.data);
    words.ready.set(1);
    const body = () => reg(bit, { reset: 0 });
    const far = inDomain(domain('pixel'), body);
    far.set(far.not());
    return { state: stateMachine({ Idle, Busy }), word: ram.read(v[1]), far, q: pad({ d: words.valid }).q };
  });
  const verilog = toVerilog(top);
  for (const text of ['signed [7:0] z_im', '[7:0] v_3', 'output wire words_ready', 'Busy', 'ram [0:255]', 'Pad pad ('])
    expect(verilog).toContain(text);
  expect(verilog).toContain('always @(posedge pixel_clk)');
});

test.each([
  ['a + b', ({ a }) => a + a, /\.add/],
  ['padding', ({ a }) => wire(uint(9)).set(a), /cannot set/],
  ['truncation', ({ a }) => wire(uint(7)).set(a), /cannot set/],
  ['mixed signs', ({ a }) => a.add(a.asSInt()), /signed/],
  ['a latch', ({ a, s }, w = wire(uint(8))) => (when(s, () => w.set(a)), { w }), /every path/],
  ['a bare crossing', (_, r = reg(bit)) => (r.set(r.not()), inDomain(domain('far'), () => reg(bit)).set(r)), /far_clk/],
])('%s is an error', (_, body, message) => {
  expect(() => simulate(circuit('Top', { a: uint(8), s: bit }, body))).toThrow(message);
});

test('`when` guards no instance or inner register, `withEnable` does, and reset passes a register without one', () => {
  const counting = () => {
    const count = reg(uint(8));
    count.set(count.addWrap(1));
    return { count };
  };
  const counter = circuit('Counter', {}, counting);
  const sim = simulate(
    circuit('Top', { s: bit }, ({ s }) => {
      const counts = [];
      when(s, () => void counts.push(counter({}).count, counting().count));
      return { counts: [...counts, withEnable(s, () => counter({})).count] };
    }),
  );
  sim.setReset(true);
  sim.tick(3);
  expect(sim.outputs.counts).toEqual([3, 3, 0]);
});
