import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { bit, circuit, enumeration, fixed, sint, uint } from 'gatewright';
import { toFieldsSvg, toPlotSvg, toText, toVcd, toWaveDrom, toWaveDromSvg, vcdStream } from 'gatewright/emit';
import { seededRandom, simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { counter } from '../../examples/counter.js';
import { twoClockFifo } from '../../examples/two-clock-fifo.js';
import { gtkwaveTest, scratchFolder } from '../support/tools.js';

const SHAPES = { flag: bit, level: sint(8), gain: fixed(8, 4), phase: enumeration('Phase', ['Idle', 'Busy']) };
const design = circuit('Shown', SHAPES, ({ flag }) => ({ total: counter({ enable: flag }).count }));

function run(options) {
  const sim = simulate(design, options);
  for (const [flag, level, gain, phase] of [
    [0, 0, 0, 'Idle'],
    [0, -2, 1.5, 'Idle'],
    [1, -2, -0.25, 'Busy'],
    [1, 0, -0.25, 'Busy'],
  ]) {
    if (level || flag) sim.tick();
    Object.assign(sim.inputs, { flag, level, gain, phase });
  }
  return sim;
}

const { trace } = run({ trace: 'all' });
const textsOf = (svg) => [...svg.matchAll(/<(?:tspan|text)[^>]*>([^<]+)</g)].map(([, text]) => text);
const TEXT = 'a <b>b</b> & "c" */';
const ESCAPED = 'a &lt;b&gt;b&lt;/b&gt; &amp; &quot;c&quot; */';

test('bits hold with dots, and labels are strings in the form of their shape', () => {
  expect(
    toWaveDrom(trace, { signals: ['flag', 'level', 'gain', 'phase', { name: 'level', label: 'raw', radix: 'hex' }] })
      .signal,
  ).toEqual([
    { name: 'clk', wave: 'p...' },
    { name: 'flag', wave: '0.1.' },
    { name: 'level', wave: '==.=', data: ['0', '-2', '0'] },
    { name: 'gain', wave: '===.', data: ['0', '1.5', '-0.25'] },
    { name: 'phase', wave: '=.=.', data: ['Idle', 'Busy'] },
    { name: 'raw', wave: '==.=', data: ['00', 'fe', '00'] },
  ]);
});

test('groups, arrows, a title and a range of cycles', () => {
  const arrows = [{ from: { signal: 'flag', cycle: 2 }, to: { signal: 'counter.count', cycle: 3 }, label: 'counts' }];
  expect(
    toWaveDrom(trace, {
      title: 'T',
      cycles: [2, 9],
      signals: [{ group: 'g', signals: ['flag', 'counter.count'] }],
      arrows,
    }),
  ).toEqual({
    signal: [
      { name: 'clk', wave: 'p.' },
      [
        'g',
        { name: 'flag', wave: '1.', node: 'A.' },
        { name: 'counter.count', wave: '==', data: ['0', '1'], node: '.B' },
      ],
    ],
    edge: ['A~>B counts'],
    head: { text: 'T', tock: 2 },
    config: { hscale: 1 },
  });
});

test('gaps stand for idle stretches and skipped cycles, and hide a value that changes in them', () => {
  const sim = simulate(counter, { trace: true });
  sim.tick(50);
  sim.inputs.enable = 1;
  sim.tick(10);
  expect(toText(sim.trace, { skipIdle: 5, cycles: [0, 51] })).toMatchInlineSnapshot(`
    "cycle   0  …  49 50 51
    enable ▁▁▁▁▁▁▁▁▁▔▔▔▔▔▔
    count  │0          │1
    full   ▁▁▁▁▁▁▁▁▁▁▁▁▁▁▁"
  `);
  const options = {
    cycles: [
      [50, 51],
      [59, 60],
    ],
    signals: ['enable', 'count'],
  };
  expect(toWaveDrom(sim.trace, options).signal.map(({ wave }) => wave)).toEqual(['p.|..', '1.|..', '==x==']);
  expect(textsOf(toWaveDromSvg(sim.trace, options))).toEqual(expect.arrayContaining(['50', '51', '59', '60']));
});

test('with several clocks, each column lies between two edges', () => {
  const sim = simulate(twoClockFifo(), { trace: true, clocks: { write_clk: 4, read_clk: 6 } });
  sim.tick(3);
  expect(toWaveDrom(sim.trace, { signals: [] }).signal).toEqual([
    { name: 'write_clk', wave: 'hl.hlh.lh' },
    { name: 'read_clk', wave: 'h.l.h.l.h' },
  ]);
});

test("the user's text stays text in every SVG", () => {
  const arrows = [{ from: { signal: 'flag', cycle: 0 }, to: { signal: 'flag', cycle: 2 }, label: TEXT }];
  const pictures = [
    [
      toWaveDromSvg(trace, {
        title: TEXT,
        arrows,
        signals: [{ group: TEXT, signals: [{ name: 'flag', label: TEXT }] }],
      }),
      4,
    ],
    [toFieldsSvg({ [TEXT]: uint(20), rest: uint(4) }), 1],
    [
      toPlotSvg({
        title: TEXT,
        xLabel: TEXT,
        yLabel: TEXT,
        series: [TEXT, 'other'].map((name) => ({
          name,
          points: [
            [0, 1],
            [1, 1],
          ],
        })),
      }),
      4,
    ],
  ];
  for (const [svg, count] of pictures) {
    expect(textsOf(svg).filter((text) => text === ESCAPED)).toHaveLength(count);
    expect(svg).not.toMatch(/<b>|& /);
  }
});

test('every diagram has a size and defines the shapes that it uses, whatever was drawn before', () => {
  for (const signals of [['flag'], ['level', 'flag']]) {
    const svg = toWaveDromSvg(trace, { signals });
    expect(svg).toMatch(/^<svg[^>]* width="\d+"/);
    expect([...svg.matchAll(/href="#(\w+)"/g)].filter(([, id]) => !svg.includes(`<g id="${id}"`))).toEqual([]);
  }
});

test('a field diagram numbers the bits of each field', () => {
  expect(textsOf(toFieldsSvg({ low: uint(3), high: { a: bit, b: sint(4) } }))).toEqual(
    expect.arrayContaining(['low', 'high.a', 'high.b', 'sint 4', '2', '3', '4', '7']),
  );
});

test('a heat map puts its largest value in the right cell, in the lightest colour', () => {
  const svg = toPlotSvg({
    title: '',
    xLabel: 'x',
    yLabel: 'y',
    series: [],
    heatMap: {
      valueLabel: TEXT,
      values: [
        [0, 0],
        [0, 0],
        [0, 8],
      ],
      xEnd: 3,
      yEnd: 2,
    },
  });
  expect(
    [...svg.matchAll(/<path d="([^"]*)"[^>]*fill="rgb\((\d+)/g)].map(([, cells, red]) => [
      cells.match(/M\d \d/g).at(-1),
      Number(red) > 200,
    ]),
  ).toEqual([
    ['M2 0', false],
    ['M2 1', true],
  ]);
  expect(textsOf(svg)).toContain(ESCAPED);
});

test('what cannot be drawn is named', () => {
  expect(() => toText(trace, { signals: ['nothing'] })).toThrow('the trace has no signal "nothing".');
  expect(() => toText(trace, { cycles: [7, 9] })).toThrow(
    'the first cycle to draw must be a whole number from 0 to 3, not 7.',
  );
  expect(() => toText(trace, { radix: 'octal' })).toThrow('a radix must be one of');
  expect(() => toWaveDrom(trace, { arrows: [{ from: { signal: 'flag', cycle: 9 }, to: {} }] })).toThrow(
    'an arrow ends in cycle 9',
  );
  const long = simulate(counter, { trace: true });
  long.tick(6000);
  expect(() => toWaveDromSvg(long.trace)).toThrow('past the limit of 5000');
});

/** The changes of one variable, as `time:value`. */
function changesIn(vcd, name) {
  const code = vcd
    .split('\n')
    .map((line) => line.split(' '))
    .findLast((words) => words[0] === '$var' && words[4] === name)[3];
  let time;
  return vcd.split('\n').flatMap((line) => {
    if (line.startsWith('#')) time = line.slice(1);
    const [value, id] = line.includes(' ') ? line.split(' ') : [line[0], line.slice(1)];
    return id === code && /^[01bs]/.test(line) ? `${time}:${value.replace(/^b0*(?=.)/, '')}` : [];
  });
}

test('a VCD has scopes, clocks and names of states, and is the same when streamed', () => {
  const chunks = [];
  run({ trace: 'all', traceTo: vcdStream((chunk) => chunks.push(Buffer.from(chunk).toString())) }).finish();
  const vcd = toVcd(trace);
  expect(chunks.join('')).toBe(vcd);
  expect(vcd).toMatch(
    /\$scope module Shown \$end[^]*\$scope module counter \$end[^]*\$var wire 8 \S+ count \[7:0\] \$end/,
  );
  expect(changesIn(vcd, 'clk').slice(0, 3)).toEqual(['0:1', '5000:0', '10000:1']);
  expect(changesIn(vcd, 'phase$name')).toEqual(['0:sIdle', '20000:sBusy']);
});

test('a VCD holds values of every width, and times of every length', () => {
  const holds = (width, raw, nanoseconds) => {
    const code = BigInt.asUintN(width, raw);
    const sim = simulate(
      circuit('Wide', { a: uint(width) }, () => ({})),
      { trace: true, clocks: { clk: nanoseconds } },
    );
    sim.tick(11);
    sim.inputs.a = code;
    expect(changesIn(toVcd(sim.trace), 'a')).toEqual([
      '0:0',
      ...(code ? [`${11000 * nanoseconds}:${code.toString(2)}`] : []),
    ]);
  };
  const periods = fc.oneof(fc.integer({ min: 1, max: 20_000 }), fc.integer({ min: 1, max: 1e9 }));
  fc.assert(fc.property(fc.integer({ min: 1, max: 70 }), fc.bigInt(), periods, holds), {
    numRuns: 200,
    examples: [
      [53, -1n, 100_000],
      [32, -1n, 1],
      [33, -1n, 9091],
    ],
  });
});

gtkwaveTest('GTKWave reads the VCD, and gives the same values back', () => {
  const cwd = scratchFolder({ 'run.vcd': toVcd(trace) });
  expect(spawnSync('vcd2fst', ['run.vcd', 'run.fst'], { cwd, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
  const back = spawnSync('fst2vcd', ['run.fst'], { cwd, encoding: 'utf8' }).stdout;
  expect(changesIn(back, 'level')).toEqual(['0:0', '10000:11111110', '30000:0']);
  expect(changesIn(back, 'count')).toEqual(['0:0', '30000:1']);
});

test('a streamed trace leaves in small chunks, and none is kept', () => {
  let [total, largest] = [0, 0];
  const write = ({ length }) => ([total, largest] = [total + length, Math.max(largest, length)]);
  const sim = simulate(counter, { traceTo: vcdStream(write), traceLimit: 10 });
  sim.inputs.enable = 1;
  sim.tick(100_000);
  expect([total > 3e6, largest < 600_000]).toEqual([true, true]);
  expect(() => sim.trace).toThrow('none is kept in memory');
});

test('chunks may be kept, and a reused one is right while it is being written', () => {
  const streamed = (keep, options) => {
    const chunks = [];
    const sim = simulate(counter, { traceTo: vcdStream((chunk) => chunks.push(keep(chunk)), options) });
    sim.inputs.enable = 1;
    sim.tick(50_000);
    sim.finish();
    expect(chunks.length).toBeGreaterThan(2);
    return Buffer.concat(chunks).toString();
  };
  const vcd = streamed((chunk) => chunk);
  expect(changesIn(vcd, 'count')).toEqual(
    Array.from({ length: 50_001 }, (_, cycle) => `${10_000 * cycle}:${(cycle % 256).toString(2)}`),
  );
  expect(streamed(Buffer.from, { reuseChunks: true }) === vcd).toBe(true);
});

test('a VCD spells out the members of an enum of more than 32 bits', () => {
  const members = Array.from({ length: 40 }, (_, index) => `step${index}`);
  const shape = enumeration('Step', members, { encoding: 'oneHot' });
  const sim = simulate(
    circuit('Wide', { given: shape }, ({ given }) => ({ same: given })),
    { trace: true },
  );
  sim.inputs.given = 'step39';
  expect(toVcd(sim.trace)).toMatch(/\nb10{39} \S+\nsstep39 /);
});

test('late in a long VCD, narrow signals of every width still hold their values', () => {
  const widths = Array.from({ length: 120 }, (_, index) => 1 + (index % 34));
  const sim = simulate(
    circuit('Many', { given: widths.map((width) => uint(width)) }, () => ({})),
    { trace: true },
  );
  const random = seededRandom(1);
  const expected = widths.map(() => ['0:0']);
  for (let cycle = 1; cycle <= 1100; cycle++) {
    sim.tick();
    widths.forEach((width, index) => {
      const code = random.bits(width);
      if (random.next() < 0.9 || code === BigInt(sim.inputs.given[index])) return;
      sim.inputs.given[index] = code;
      expected[index].push(`${10_000 * cycle}:${code.toString(2)}`);
    });
  }
  const vcd = toVcd(sim.trace);
  expect(widths.map((_, index) => changesIn(vcd, `given_${index}`))).toEqual(expected);
});
