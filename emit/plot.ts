// Line and scatter plots of measured results.
import { refuse } from '../dsl/index.js';
import { element, label, svgDocument } from './svg.js';

export interface Plot {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly {
    readonly name: string;
    readonly points: readonly (readonly [x: number, y: number])[];
    /** `line` by default. */
    readonly style?: 'line' | 'dots';
  }[];
}

/** Told apart under the common kinds of colour blindness. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#999999'];
const DASHES = ['none', '7 3', '2 3'];
export const FRAME = { left: 72, top: 40, width: 720, height: 320 };

export interface Axis {
  readonly ticks: readonly number[];
  /** From 0 at one end to 1 at the other. */
  readonly share: (value: number) => number;
}

/** With `widen`, the axis runs out to the next tick at both ends. */
export function axisFor(least: number, most: number, widen: boolean): Axis {
  const span = most - least || Math.abs(most) || 1;
  const magnitude = 10 ** Math.floor(Math.log10(span / 8));
  const step = magnitude * ([1, 2, 5].find((factor) => span / (magnitude * factor) <= 9) ?? 10);
  const from = widen ? Math.floor(least / step + 1e-9) * step : least;
  const to = Math.max(widen ? Math.ceil(most / step - 1e-9) * step : most, from + step);
  const first = Math.ceil(from / step - 1e-9);
  const ticks = Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
  return { ticks, share: (value) => (value - from) / (to - from) };
}

export const xOf = (axis: Axis, value: number): number => FRAME.left + FRAME.width * axis.share(value);
export const yOf = (axis: Axis, value: number): number => FRAME.top + FRAME.height * (1 - axis.share(value));

/** The title, the grid and both labelled axes. */
export function frame({ title, xLabel, yLabel }: Omit<Plot, 'series'>, x: Axis, y: Axis): string[] {
  const { left, top, width, height } = FRAME;
  const [bottom, right, stroke] = [top + height, left + width, '#ddd'];
  return [
    label(left + width / 2, 24, title, { 'font-size': 15 }),
    ...x.ticks.flatMap((tick) => [
      element('line', { x1: xOf(x, tick), x2: xOf(x, tick), y1: top, y2: bottom + 4, stroke }),
      label(xOf(x, tick), bottom + 18, String(tick)),
    ]),
    ...y.ticks.flatMap((tick) => [
      element('line', { x1: left - 4, x2: right, y1: yOf(y, tick), y2: yOf(y, tick), stroke }),
      label(left - 8, yOf(y, tick) + 4, String(tick), { 'text-anchor': 'end' }),
    ]),
    element('rect', { x: left, y: top, width, height, fill: 'none', stroke: '#555' }),
    label(left + width / 2, bottom + 38, xLabel),
    label(0, 0, yLabel, { transform: `translate(18 ${top + height / 2}) rotate(-90)` }),
  ];
}

/** The plot as an SVG, with a legend if it has several series. */
export function toPlotSvg(plot: Plot): string {
  const all = plot.series.flatMap(({ points }) => points);
  if (all.length === 0 || !all.every((point) => point.every(Number.isFinite)))
    refuse('a plot needs points, all of them finite.');
  const [x, y] = [0, 1].map((side) => {
    const limit = (pick: (a: number, b: number) => number) =>
      all.reduce((best, point) => pick(best, point[side]), all[0][side]);
    return axisFor(limit(Math.min), limit(Math.max), side === 1 || plot.series.some(({ style }) => style === 'dots'));
  });
  const legend = { x: FRAME.left + FRAME.width + 14, isShown: plot.series.length > 1 };
  const marks = plot.series.flatMap(({ name, points, style = 'line' }, index) => {
    const colour = COLOURS[index % COLOURS.length];
    const draw = (places: readonly (readonly number[])[]) =>
      style === 'dots' || places.length === 1
        ? places.map(([cx, cy]) => element('circle', { cx, cy, r: 2.5, fill: colour }))
        : element('polyline', {
            points: places.map((place) => place.map((pixel) => pixel.toFixed(1)).join()).join(' '),
            fill: 'none',
            stroke: colour,
            'stroke-width': points.length > 500 ? 0.8 : 1.6,
            'stroke-dasharray': DASHES[index % DASHES.length],
          });
    const row = FRAME.top + 10 + 20 * index;
    const key = [
      draw([
        [legend.x, row],
        [legend.x + 24, row],
      ]),
      label(legend.x + 32, row + 4, name, { 'text-anchor': 'start' }),
    ];
    return [draw(points.map(([across, up]) => [xOf(x, across), yOf(y, up)])), ...(legend.isShown ? key : [])].flat();
  });
  const legendWidth = legend.isShown ? 40 + 7 * Math.max(...plot.series.map(({ name }) => name.length)) : 10;
  return svgDocument(legend.x + legendWidth, FRAME.top + FRAME.height + 52, [...frame(plot, x, y), ...marks]);
}
