import { simulate } from 'gatewright/sim';
import { expect, onTestFinished, test, vi } from 'vitest';
import { counter } from '../../examples/counter.js';

test('without WebAssembly memory, the error says why and offers the interpreter, which works', () => {
  const memory = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function () {
    throw new RangeError('could not allocate memory');
  });
  onTestFinished(() => memory.mockRestore());
  expect(() => simulate(counter)).toThrow(/could not allocate memory[^]*ulimit -v[^]*engine: 'interpreter'/);

  const sim = simulate(counter, { engine: 'interpreter' });
  sim.inputs.enable = 1;
  sim.tick(3);
  expect(sim.outputs.count).toBe(3);
});
