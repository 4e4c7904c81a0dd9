// What only a real process shows: terminals, pipes and signals.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gatewright, ROOT } from '../support/cli.js';
import { scratchFolder } from '../support/tools.js';

const NODE_ARGS = ['--import', `${ROOT}node_modules/tsx/dist/loader.mjs`, `${ROOT}cli/main.ts`];
const env = { ...process.env, TERM: 'xterm', TSX_TSCONFIG_PATH: `${ROOT}tsconfig.json` };
const COMMAND = [process.execPath, ...NODE_ARGS].map((word) => `'${word}'`).join(' ');
const COUNTER = `${ROOT}examples/counter.ts#counter`;
const shell = (line, cwd) => spawnSync('bash', ['-o', 'pipefail', '-c', line], { cwd, env, encoding: 'utf8' });

/** util-linux's `script` gives a command a terminal. */
const onTerminal = (line, cwd) =>
  spawnSync('script', ['-qec', `${COMMAND} ${line}`, '/dev/null'], { cwd, env, encoding: 'utf8' }).stdout;
const terminalTest = test.runIf(process.platform === 'linux');

terminalTest.each([
  ['run fft -p size=16', 'simulating fft'],
  [`synth ${COUNTER} --target ice40`, 's  synthesizing'],
  ['reproduce fft-split-radix-pipelined', 'claims measured; now fft-split-radix-pipelined'],
  ['choose --size 8 --real', 'simulating 2 of 2: fft-real'],
  ['bank --banks 4 --array 8x8 --pattern row', 'searching for a map'],
])('%s shows progress on a terminal only, and clears it', (line, step) => {
  const cwd = scratchFolder();
  const shown = onTerminal(`${line} -o result`, cwd);
  const { stderr } = gatewright([...line.split(' '), '-o', 'result'], cwd);
  expect(shown).toContain(step);
  expect(shown.split('\x1b[K').at(-1).replaceAll('\r', '')).toBe(stderr);
});

terminalTest('the seconds go on during work that does not yield', () => {
  const cwd = scratchFolder({
    'slow.ts': `export { counter } from '${ROOT}examples/counter.ts';
      const wait = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5000);
      export const claims = [{ claim: 'slow', published: 1, measure: () => (wait(), { measured: 1, holds: true }) }];`,
  });
  expect(onTerminal('reproduce slow.ts', cwd)).toMatch(/0 of 1 claims measured[^\r]*\r +[1-9] s\r/);
});

test.each(['', '-o /dev/stdout'])('a closed pipe ends it quietly %s', (flags) => {
  const { status, stdout, stderr } = shell(`${COMMAND} run fft -p size=16384 ${flags} | head -1`, scratchFolder());
  expect([status, stdout, stderr]).toEqual([0, 'frame,bin,re,im\n', '']);
});

test('it reads a pipe, and refuses one that does not end', () => {
  const run = `${COMMAND} run fft -p size=16 --input`;
  expect(shell(`echo 0.5 | ${run} -`).stdout).toContain('\n0,0,0.5,0\n');
  expect(shell(`${run} <(yes 0)`)).toMatchObject({ status: 2, stderr: expect.stringContaining('limit of 64 MiB') });
  expect(shell(`${run} <(yes 0 | head -2097153)`).stderr).toContain('limit of 2097152 samples');
});

test("a mistyped export of the user's file gets a suggestion", () => {
  expect(gatewright(['verilog', `${ROOT}examples/counter.ts#conter`]).stderr).toContain('Did you mean counter?');
});

/** It prints at cycle 50,000 of a million, by when the VCD is well under way. */
const LONG_RUN = {
  'long.ts': `import { bit, circuit, print, reg, uint, when } from 'gatewright';
    export const long = circuit('Long', { enable: bit }, () => {
      const count = reg(uint(32), { reset: 0 });
      count.set(count.addWrap(1));
      when(count.eq(50_000), () => print('under way'));
      return { count };
    });`,
  'in.txt': '1\n'.repeat(1_000_000),
  'out.vcd': 'precious',
};

test.each(['SIGINT', 'SIGTERM'])(
  '%s in the middle of a VCD ends quietly, and leaves the files as they were',
  async (signal) => {
    const cwd = scratchFolder(LONG_RUN);
    const child = spawn(process.execPath, [...NODE_ARGS, 'wave', 'long.ts', '--input', 'in.txt', '-o', 'out.vcd'], {
      cwd,
      env,
    });
    let stderr = '';
    child.stderr.on('data', (text) => ((stderr += text), child.kill(signal)));
    expect([await once(child, 'close'), stderr]).toEqual([[null, signal], 'under way\n']);
    expect([readdirSync(cwd).sort(), readFileSync(join(cwd, 'out.vcd'), 'utf8')]).toEqual([
      Object.keys(LONG_RUN).sort(),
      'precious',
    ]);
  },
);

test('a signal while the result is being put in place leaves the files as they were', () => {
  const cwd = scratchFolder({
    'out.vcd': 'precious',
    'commit.mts': `import { Output } from '${ROOT}cli/output.ts';
      const output = new Output('out.vcd');
      output.write('new');
      const done = output.commit();
      process.kill(process.pid, 'SIGINT');
      await done;`,
  });
  const { signal, stderr } = spawnSync(process.execPath, [...NODE_ARGS.slice(0, 2), 'commit.mts'], {
    cwd,
    env,
    encoding: 'utf8',
  });
  expect([signal, stderr, readdirSync(cwd).sort()]).toEqual(['SIGINT', '', ['commit.mts', 'out.vcd']]);
  expect(readFileSync(join(cwd, 'out.vcd'), 'utf8')).toBe('precious');
});
