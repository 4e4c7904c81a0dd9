// `npm run figures`: redraws every picture of the docs from the code.
import { mkdirSync, writeFileSync } from 'node:fs';
import { toWaveDromSvg } from 'gatewright/emit';
import { catalogue } from '../designs/catalogue.js';
import { EXAMPLE_FIGURES } from './example-figures.js';
import { MEMORY_FIGURES } from './memory-figures.js';

const designFigures = catalogue.map((design) => {
  const draw = () => {
    const { sim, diagram } = design.run({}, { simulation: { trace: design.traced ?? true } });
    return toWaveDromSvg(sim.trace, diagram);
  };
  return [design.name, draw] as const;
});

const folder = new URL('figures/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, draw] of [...Object.entries({ ...EXAMPLE_FIGURES, ...MEMORY_FIGURES }), ...designFigures])
  writeFileSync(new URL(`${name}.svg`, folder), draw());
