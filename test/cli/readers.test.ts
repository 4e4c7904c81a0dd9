import wavefile from 'wavefile';
import { expect, test } from 'vitest';
import { parseOptions } from '../../cli/load-design.js';
import { parseTextTable } from '../../cli/text-table.js';
import { parseWav } from '../../cli/wav.js';

const table = (text, encoding = 'utf8') => parseTextTable(Buffer.from(text, encoding), 'in.csv');

test.each([
  ['commas', '0.5,-0.25\n1e-3,0\n'],
  ['a header, comments and empty rows', '# a tone\nRe,Im\n\n0.5, -0.25 # first\n,\n1E-3,+0'],
  ['semicolons and decimal commas', 're;im\r\n0,5;-0,25\r\n0,001;0\r\n'],
  ['tabs', '.5\t-.25\t\n0.001\t0.\n'],
  ['spaces', '  0.5   -0.25\r  0.001 0\r'],
  ['quotes and a byte-order mark', '\ufeff"re","im"\n"0.5","-0.25"\n"0.001","0"\n'],
  ['a title above the header', 'Capture of Monday\nre,im\n0.5,-0.25\n0.001,0\n'],
  ['MATLAB numbers', '   0.5000 - 0.2500i\n   0.0010 + 0.0000i\n'],
  ['NumPy numbers', ' (5.0e-01-2.5e-01j)\n (1e-3+0j)\n'],
  ['UTF-16', '\ufeff0.5\t-0.25\r\n0.001\t0\r\n', 'utf16le'],
])('text with %s', (_title, text, encoding = 'utf8') => {
  expect(table(text, encoding).rows).toEqual([
    [0.5, -0.25],
    [0.001, 0],
  ]);
});

test.each([
  ['0.5\n\n0.2x\n', 'in.csv:3: row 3 has "0.2x", which is not a number.'],
  ['NaN\n1\n', 'in.csv:1: row 1 has "NaN", which is not a number.'],
  ['1\n1e999\n', 'row 2 has "1e999"'],
  ['1,2\n,3\n', 'row 2 has an empty value.'],
  ['re,im\n1,2\n3\n', 'row 3 has 1 values, but the header names 2.'],
  ['1\n"2\n', 'row 2 has a quote that does not close.'],
  ['1,2\n#DIV/0!,3\n', 'row 2 has "#DIV/0!"'],
  ['1,2\n3,#N/A\n', 'row 2 has "#N/A"'],
  ['re,im\n', 'in.csv has no rows of numbers.'],
  ['ab\0\0\0c', 'in.csv is neither a WAV file nor text.'],
])('malformed text %j names the cause', (text, message) => expect(() => table(text)).toThrow(message));

function wav(depth, channels, container = 'RIFF') {
  const file = new wavefile.WaveFile();
  file.fromScratch(channels.length, 8000, depth, channels, { container });
  return Buffer.from(file.toBuffer());
}

test.each([
  ['8', [192, 0]],
  ['16', [16384, -32768]],
  ['24', [2 ** 22, -(2 ** 23)]],
  ['32', [2 ** 30, -(2 ** 31)]],
  ['32f', [0.5, -1]],
  ['64', [0.5, -1]],
])('a WAV file of depth %s, in either byte order', (depth, samples) => {
  for (const container of ['RIFF', 'RIFX']) {
    const { table: read, notes } = parseWav(wav(depth, [samples.toReversed(), samples], container), 'in.wav', {
      channel: 1,
    });
    expect([read.rows, read.sampleRate, notes]).toEqual([
      [[0.5], [-1]],
      8000,
      ['using channel 1 of 2; choose another with --channel'],
    ]);
  }
});

test('a WAV file that is damaged or lacks the channel names the cause', () => {
  const bytes = wav('16', [[1, 2, 3, 4]]);
  expect(() => parseWav(bytes, 'in.wav', { channel: 1 })).toThrow('in.wav has no channel 1');
  expect(() => parseWav(bytes.subarray(0, 20), 'in.wav', {})).toThrow('in.wav is not a readable WAV file');
  expect(parseWav(bytes.subarray(0, -4), 'in.wav', { raw: true })).toMatchObject({
    table: { rows: [[1], [2]] },
    notes: [expect.stringContaining('ends early')],
  });
  expect(() => parseWav(wav('32f', [[0, NaN]]), 'in.wav', {})).toThrow('in.wav, sample 1: NaN is not a finite number.');
});

test('-p takes numbers, flags, words and lists', () => {
  expect(parseOptions(['a=1', 'b=true', 'c=mux', 'd=0.5,-1', 'e=[1]', 'f=x=y'])).toEqual({
    a: 1,
    b: true,
    c: 'mux',
    d: [0.5, -1],
    e: [1],
    f: 'x=y',
  });
  expect(() => parseOptions(['size'])).toThrow('-p takes key=value, not "size".');
});
