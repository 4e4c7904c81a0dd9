// The title, axes and grid that every plot has.
import { element, label } from './svg.js';

export interface Labels {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
}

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
export function frame({ title, xLabel, yLabel }: Labels, x: Axis, y: Axis): string[] {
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
