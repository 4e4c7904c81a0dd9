import { chmodSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bit, blackBox, circuit } from 'gatewright';
import { simulate } from 'gatewright/sim';
import { replay } from 'gatewright/tools';
import { afterEach, expect, test, vi } from 'vitest';
import { counter } from '../../examples/counter.js';
import { icarusTest, scratchFolder } from '../support/tools.js';

afterEach(() => vi.unstubAllEnvs());

function counted(options) {
  const sim = simulate(counter, { trace: true, ...options });
  sim.inputs.enable = 1;
  sim.tick(20);
  return sim.trace;
}

icarusTest('it reports the first differing cycle and port', async () => {
  const trace = counted();
  const signals = trace.signals.map((signal) =>
    signal.name === 'count' ? { ...signal, codes: signal.codes.with(12, 99).with(15, 0) } : signal,
  );
  expect(await replay(counter, { ...trace, signals })).toMatchObject({
    matches: false,
    difference: { cycle: 12, port: 'count', expected: '63', actual: '0c' },
  });
});

icarusTest("a tool's own error comes through, and nothing is left in a folder with an awkward name", async () => {
  const temporary = join(scratchFolder(), `it's a "folder" $(true)`);
  mkdirSync(temporary);
  vi.stubEnv('TMPDIR', temporary);
  const Bad = blackBox('Bad', {
    inputs: {},
    outputs: { y: bit },
    standIn: () => ({ y: 0 }),
    source: 'module Bad(output y); nonsense endmodule',
  });
  const design = circuit('Top', {}, () => Bad({}));
  await expect(replay(design, simulate(design, { trace: true }).trace)).rejects.toThrow(
    /iverilog failed with status \d+\.\ndesign\.v:\d+: syntax error/,
  );
  expect((await replay(counter, counted())).matches).toBe(true);
  expect(readdirSync(temporary)).toEqual([]);
});

test('a missing simulator says how to install it', async () => {
  vi.stubEnv('PATH', scratchFolder());
  await expect(replay(counter, counted())).rejects.toThrow(
    'cannot run iverilog: it is not on the PATH.\nInstall Icarus Verilog: `apt install iverilog`',
  );
  await expect(replay(counter, counted(), { simulator: 'verilator' })).rejects.toThrow('apt install verilator');
});

test.skipIf(process.platform !== 'linux')(
  'a tool that hangs is stopped with its children, and its files are removed',
  async () => {
    const [programs, temporary] = [
      scratchFolder({ iverilog: '#!/bin/sh\nsleep 600 &\necho "child $!"\nwait\n' }),
      scratchFolder(),
    ];
    chmodSync(join(programs, 'iverilog'), 0o755);
    vi.stubEnv('PATH', `${programs}:${process.env.PATH}`);
    vi.stubEnv('TMPDIR', temporary);
    const { message } = await replay(counter, counted(), { timeout: 1 }).catch((error) => error);
    expect(message).toMatch(/^iverilog timed out after 1 s\.\nchild \d+$/);
    const isRunning = () => {
      try {
        return !/\) [ZX] /.test(readFileSync(`/proc/${/\d+$/.exec(message)[0]}/stat`, 'utf8'));
      } catch {
        return false;
      }
    };
    await expect.poll(isRunning).toBe(false);
    expect(readdirSync(temporary)).toEqual([]);
  },
);

test('a trace that does not fit is refused', async () => {
  const other = circuit('Other', { a: bit }, ({ a }) => ({ y: a }));
  await expect(replay(other, counted())).rejects.toThrow(
    'the trace, of Counter, has no 1-bit signal for the port `a` of Other.',
  );
  await expect(replay(counter, counted({ randomSeed: 1 }))).rejects.toThrow('started from random state');
});
