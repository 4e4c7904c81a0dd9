// Reads one channel of a WAV file, as fractions of full scale or as stored.
import wavefile from 'wavefile';
import type { InputTable } from '../designs/design.js';
import { GatewrightError } from '../dsl/index.js';

interface Format {
  readonly audioFormat: number;
  readonly numChannels: number;
  readonly sampleRate: number;
  readonly blockAlign: number;
  readonly bitsPerSample: number;
  readonly subformat: readonly number[];
}

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];

export function isWav(bytes: Buffer): boolean {
  return /^(RIFF|RIFX|RF64)/.test(bytes.toString('latin1', 0, 4));
}

export function parseWav(
  bytes: Buffer,
  path: string,
  { channel = 0, raw = false },
): { table: InputTable; notes: string[] } {
  const reject = (why: string) => new GatewrightError(`${path} ${why}.`);
  const wav = new wavefile.WaveFile();
  try {
    wav.fromBuffer(bytes);
  } catch (error) {
    throw reject(`is not a readable WAV file: ${(error as Error).message.replace(/\.$/, '')}`);
  }
  const { audioFormat, numChannels, sampleRate, blockAlign, bitsPerSample: bits, subformat } = wav.fmt as Format;
  const { samples, chunkSize } = wav.data as { samples: Uint8Array; chunkSize: number };
  const encoding = audioFormat === EXTENSIBLE ? subformat[0] & 0xffff : audioFormat;
  const size = blockAlign / numChannels;
  if (!(encoding === PCM ? [1, 2, 3, 4] : encoding === FLOAT ? [4, 8] : []).includes(size) || bits > 8 * size) {
    throw reject(
      `is in WAV format ${encoding} with ${bits}-bit samples; only plain PCM and floating point can be read`,
    );
  }
  if (channel >= numChannels) throw reject(`has no channel ${channel}: it has ${numChannels}, numbered from 0`);

  // The library takes the floats of an extensible file for integers, so the samples are decoded here.
  const data = Buffer.from(samples);
  const order = wav.container === 'RIFX' ? 'BE' : 'LE';
  const valueAt = (offset: number) => {
    if (encoding === FLOAT) return data[`read${size === 4 ? 'Float' : 'Double'}${order}`](offset);
    const code = size === 1 ? data[offset] - 128 : data[`readInt${order}`](offset, size);
    return raw ? code : code / 2 ** (8 * size - 1);
  };
  const rows = Array.from({ length: Math.floor(data.length / blockAlign) }, (_, frame) => [
    valueAt(frame * blockAlign + channel * size),
  ]);
  const placeOf = (row: number) => `${path}, sample ${row}`;
  const broken = rows.findIndex(([value]) => !Number.isFinite(value));
  if (rows.length === 0) throw reject('has no samples');
  if (broken >= 0) throw new GatewrightError(`${placeOf(broken)}: ${rows[broken][0]} is not a finite number.`);
  const notes = [
    ...(numChannels > 1 ? [`using channel ${channel} of ${numChannels}; choose another with --channel`] : []),
    ...(data.length < chunkSize
      ? [`${path} ends early: it holds ${data.length} of the ${chunkSize} bytes that its header promises`]
      : []),
  ];
  return { table: { rows, columns: undefined, placeOf, sampleRate }, notes };
}
