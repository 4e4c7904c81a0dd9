// The script of the page that browser.test.ts opens. It leaves what it found in the page, as JSON.
import * as language from 'gatewright';
import * as emit from 'gatewright/emit';
import * as lib from 'gatewright/lib';
import * as simulator from 'gatewright/sim';
import { counter } from '../../examples/counter.js';

// Holding every export keeps the bundler from dropping the code that this page does not call.
Object.assign(globalThis, { language, emit, lib, simulator });

let wasmInstances = 0;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct: (target, args) => (wasmInstances++, Reflect.construct(target, args)),
});

function runOn(engine) {
  const sim = simulator.simulate(counter, { engine, trace: true });
  const counts = [0, 1, 1, 0, 1, 1].map((enable) => {
    sim.inputs.enable = enable;
    sim.tick();
    return sim.outputs.count;
  });
  const figure = document.body.appendChild(document.createElement('figure'));
  figure.innerHTML = `<figcaption>${engine}</figcaption>${emit.toWaveDromSvg(sim.trace)}`;
  const isDrawn = (element) => element.getBoundingClientRect().width > 0;
  return {
    counts,
    usedWasm: wasmInstances > 0,
    labels: [...figure.querySelectorAll('text')].filter(isDrawn).map((label) => label.textContent),
    wavesAreDrawn: figure.querySelector('use') !== null && [...figure.querySelectorAll('use')].every(isDrawn),
  };
}

function mistake() {
  try {
    simulator.simulate(counter).inputs.enable = 2;
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

const found = {
  interpreter: runOn('interpreter'),
  wasm: runOn('wasm'),
  verilog: emit.toVerilog(counter),
  mistake: mistake(),
};
document.body.dataset.found = encodeURIComponent(JSON.stringify(found));
