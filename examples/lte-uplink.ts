// An LTE uplink and back, with all four transforms on one simulated FFT. `tsx examples/lte-uplink.ts` plots the result.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { fftFlexibleStream } from 'gatewright/designs';
import { type Plot, toPlotSvg } from 'gatewright/emit';
import { times } from 'gatewright/lib';
import { receive, seededRandom, send, simulate } from 'gatewright/sim';

const SUBCARRIERS = 1200;
const POINTS = 2048;
const LANES = 4;
/** The code of a 16-QAM level of 1. It leaves room for the peaks of the signal on the air. */
const UNIT = 600;
/** The four transforms multiply by their sizes, and are shifted by 5 + 6 + 5 + 5 bits. */
const GAIN = (SUBCARRIERS * POINTS) / 2 ** 21;

interface Point {
  re: number;
  im: number;
}

/** The subcarriers lie on both sides of bin 0. */
const binOf = (subcarrier: number) => (subcarrier - SUBCARRIERS / 2 + POINTS) % POINTS;
const nearestLevel = (value: number) => Math.max(-3, Math.min(3, 2 * Math.floor(value / 2) + 1));

/** Sends one symbol of random data. `noise` is the most that the channel adds to each part of a sample, in codes. */
export function lteUplink({ seed = 1, noise = 150 } = {}) {
  const random = seededRandom(seed);
  const sim = simulate(fftFlexibleStream({ lanes: LANES }));

  function transform(samples: Point[], inverse: boolean, shift: number): Point[] {
    const size = samples.length;
    const beats = times(size / LANES, (beat) => ({
      values: samples.slice(LANES * beat, LANES * (beat + 1)),
      size,
      inverse,
      shift,
    }));
    const [, bins] = sim.run(send(sim, 'samples', beats), receive(sim, 'bins', beats.length));
    if (bins.some(({ overflow }) => overflow)) throw new Error(`the transform of ${size} points saturated`);
    return bins.flatMap(({ values }) => values);
  }

  const level = () => 2 * Math.floor(4 * random.next()) - 3;
  const sent = times(SUBCARRIERS, () => ({ re: level(), im: level() }));
  const spread = transform(
    sent.map(({ re, im }) => ({ re: UNIT * re, im: UNIT * im })),
    false,
    5,
  );
  const grid = times(POINTS, () => ({ re: 0, im: 0 }));
  spread.forEach((value, subcarrier) => (grid[binOf(subcarrier)] = value));
  const transmitted = transform(grid, true, 6);

  const disturbed = (part: number) => part + Math.round(noise * (2 * random.next() - 1));
  const spectrum = transform(
    transmitted.map(({ re, im }) => ({ re: disturbed(re), im: disturbed(im) })),
    false,
    5,
  );
  const despread = transform(
    times(SUBCARRIERS, (subcarrier) => spectrum[binOf(subcarrier)]),
    true,
    5,
  );
  const points = despread.map(({ re, im }) => [re / (UNIT * GAIN), im / (UNIT * GAIN)] as const);
  const received = points.map(([re, im]) => ({ re: nearestLevel(re), im: nearestLevel(im) }));

  const plot: Plot = {
    title: `LTE uplink: ${SUBCARRIERS} received 16-QAM symbols`,
    xLabel: 'In phase',
    yLabel: 'Quadrature',
    series: [{ name: 'Received', points, style: 'dots' }],
  };
  return { sent, received, plot, cycles: sim.cycle };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { sent, received, plot, cycles } = lteUplink();
  const right = sent.filter(({ re, im }, index) => re === received[index].re && im === received[index].im);
  mkdirSync('out', { recursive: true });
  writeFileSync('out/lte-uplink.svg', toPlotSvg(plot));
  console.log(`${right.length} of ${sent.length} symbols recovered in ${cycles} cycles; wrote out/lte-uplink.svg`);
}
