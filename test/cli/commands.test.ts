import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fftRadix4Dsp } from 'gatewright/designs';
import { toVerilog } from 'gatewright/emit';
import { times } from 'gatewright/lib';
import wavefile from 'wavefile';
import { expect, test } from 'vitest';
import { gatewright, ROOT } from '../support/cli.js';
import { referenceFft, worstError } from '../support/fft.js';
import { scratchFolder } from '../support/tools.js';

const SMALL = ['fft-radix4-dsp', '-p', 'size=16'];
const binsOf = (csv) =>
  csv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number))
    .map(([frame, bin, re, im]) => ({ frame, bin, re, im }));

test('list gives each design with its options', () => {
  const fft = JSON.parse(gatewright(['list', '--json']).stdout).find(({ name }) => name === 'fft-radix4-dsp');
  expect(Object.keys(fft)).toEqual(['name', 'summary', 'options']);
  expect(fft.options.width).toMatchObject({ default: 24, legal: 'a whole number from 8 to 24' });
});

test('verilog gives the same text under tsx as under vitest', () => {
  const { stdout } = gatewright(['verilog', ...SMALL, '-p', 'variant=mux', '-p', 'window=hann']);
  expect(stdout).toBe(toVerilog(fftRadix4Dsp({ size: 16, variant: 'mux', window: 'hann' })));
});

test('run on a WAV file agrees with fft.js, says that it pads, and plots', () => {
  const codes = times(40, (index) => Math.round(20000 * Math.sin(index * index)));
  const wav = new wavefile.WaveFile();
  wav.fromScratch(1, 8000, '16', codes);
  const cwd = scratchFolder({ 'my "sound".wav': wav.toBuffer() });
  const { status, stdout, stderr } = gatewright(
    ['run', ...SMALL, '-p', 'channels=2', '--input', 'my "sound".wav', '--plot', 'plot.svg'],
    cwd,
  );
  const wanted = times(3, (frame) =>
    referenceFft(times(16, (index) => ({ re: (codes[16 * frame + index] ?? 0) / 32768, im: 0 }))),
  ).flat();
  expect([status, stdout.split('\n')[0], binsOf(stdout).at(-1)]).toEqual([
    0,
    'frame,bin,re,im',
    expect.objectContaining({ frame: 2, bin: 15 }),
  ]);
  expect(worstError(binsOf(stdout), wanted)).toBeLessThan(1e-4);
  expect(stderr).toMatch(/padded with 8 zeros\ncycles: \d+.*\nSQNR: \d+\.\d dB\noverflow: none/);
  expect(readFileSync(join(cwd, 'plot.svg'), 'utf8')).toContain('Frequency (Hz)');
});

test("a user's own circuit runs on a table of inputs, and is drawn", () => {
  const cwd = scratchFolder({ 'in.csv': 'enable\n1\n0\n1\n1\n' });
  const design = `${ROOT}examples/counter.ts#counter`;
  expect(gatewright(['run', design, '--input', 'in.csv'], cwd).stdout).toBe(
    'cycle,count,full\n0,0,0\n1,1,0\n2,1,0\n3,2,0\n',
  );
  gatewright(['wave', design, '--input', 'in.csv', '-o', 'wave.json'], cwd);
  expect(JSON.parse(readFileSync(join(cwd, 'wave.json'), 'utf8')).signal[1]).toEqual({ name: 'enable', wave: '101.' });
});

test('a mistake exits with 2 and one message, and leaves the output file as it was', () => {
  const cwd = scratchFolder({ 'bad.txt': '0.5\n\n0.25\n1.5\n', 'out.csv': 'precious' });
  expect(gatewright(['run', ...SMALL, '--input', 'bad.txt', '-o', 'out.csv'], cwd)).toEqual({
    status: 2,
    stdout: '',
    stderr: 'bad.txt:4: 1.5 is outside full scale, which is -1 to 1. For integer codes, add --raw.\n',
  });
  expect([readdirSync(cwd).sort(), readFileSync(join(cwd, 'out.csv'), 'utf8')]).toEqual([
    ['bad.txt', 'out.csv'],
    'precious',
  ]);
});
