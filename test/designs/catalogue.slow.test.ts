import { toPlotSvg, toVerilog, toWaveDromSvg } from 'gatewright/emit';
import { expect, test } from 'vitest';
import { catalogue } from '../../designs/catalogue.js';

test.each(catalogue)('$name is emitted, runs its built-in workload, and is plotted and drawn', (design) => {
  const { sim, header, rows, plot, diagram } = design.run({}, { simulation: { trace: design.traced ?? true } });
  expect(toVerilog(design.build({}))).toMatch(/^module \w+ \(/m);
  expect(new Set(rows.map((row) => row.length))).toEqual(new Set([header.length]));
  for (const svg of [toPlotSvg(plot), toWaveDromSvg(sim.trace, diagram)]) expect(svg).not.toMatch(/NaN|undefined/);
});
