// Builds long ASCII text as bytes, several at a store, which is many times faster than joining strings.

/** Files take large chunks of a power of two in half the time of others. */
const CHUNK_BYTES = 1 << 19;
/** Room past a full chunk for the widest value. */
const SLACK_BYTES = 1 << 17;
const TEXT_PIECE = SLACK_BYTES / 4;

const encoder = new TextEncoder();

/** Up to eight characters in one number, for `putPacked`. */
export function packed(text: string): number {
  return new DataView(encoder.encode(text.padEnd(8)).buffer).getFloat64(0, true);
}

const BINARY_OCTETS = Float64Array.from({ length: 256 }, (_, byte) => packed(byte.toString(2).padStart(8, '0')));
/** The digits of 0 to 9999, lowest byte first. */
let decimalQuads: Int32Array | undefined;

function makeQuads(): Int32Array {
  const digits = Array.from({ length: 10_000 }, (_, value) => String(value).padStart(4, '0')).join('');
  return new Int32Array(encoder.encode(digits).buffer);
}

/** By word: its number of bits, and the `packed` end of its line. `widths` ends with a further 0. */
export interface WordLines {
  readonly widths: Int32Array;
  readonly ends: Float64Array;
  readonly endLengths: Int32Array;
}

export class AsciiBuffer {
  private readonly bytes = new Uint8Array(CHUNK_BYTES + SLACK_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  private length = 0;
  private readonly quads = (decimalQuads ??= makeQuads());
  private high = { value: 0, digits: 0, count: 0 };

  /** `write` gets a view that is overwritten after it returns. */
  constructor(private readonly write: (chunk: Uint8Array) => void) {}

  putCharacter(code: number): void {
    this.bytes[this.length++] = code;
  }

  putPacked(characters: number, count: number): void {
    this.view.setFloat64(this.length, characters, true);
    this.length += count;
  }

  putText(text: string): void {
    for (let from = 0; from < text.length; from += TEXT_PIECE) {
      this.flushIfFull();
      this.length += encoder.encodeInto(text.slice(from, from + TEXT_PIECE), this.bytes.subarray(this.length)).written;
    }
  }

  /** The low `width` bits, of at most 32. */
  putBinary(value: number, width: number): void {
    const end = this.length + width;
    for (let at = this.length, bits = value << (32 - width); at < end; at += 8, bits <<= 8) {
      this.view.setFloat64(at, BINARY_OCTETS[bits >>> 24], true);
    }
    this.length = end;
  }

  /**
   * For each word from `first` on that differs from `latest`, writes a line and updates `latest`: `start` unless it has
   * one bit, its bits, and its end. Stops at a word of width 0 or when the chunk is full, and gives that word's index.
   */
  putChangedWords(start: number, words: Int32Array, latest: Int32Array, lines: WordLines, first: number): number {
    const { view } = this;
    const { widths, ends, endLengths } = lines;
    const octets = BINARY_OCTETS;
    let at = this.length;
    let index = first;
    for (; at < CHUNK_BYTES; index++) {
      const width = widths[index];
      if (width === 0) break;
      const word = words[index];
      const isChanged = word !== latest[index];
      latest[index] = word;
      if (width === 1) {
        // Whether one bit changes is hard to predict, so its line is always written, and kept only if so.
        view.setUint8(at, 0x30 + word);
        view.setFloat64(at + 1, ends[index], true);
        at = (at + ((1 + endLengths[index]) & -isChanged)) | 0;
      } else if (isChanged) {
        const bits = word << (32 - width);
        view.setUint8(at++, start);
        view.setFloat64(at, octets[bits >>> 24], true);
        if (width > 8) view.setFloat64(at + 8, octets[(bits >>> 16) & 255], true);
        if (width > 16) view.setFloat64(at + 16, octets[(bits >>> 8) & 255], true);
        if (width > 24) view.setFloat64(at + 24, octets[bits & 255], true);
        view.setFloat64(at + width, ends[index], true);
        at = (at + width + endLengths[index]) | 0;
      }
    }
    this.length = at;
    return index;
  }

  /** A whole number. Its digits above the last eight are kept from one call to the next. */
  putDecimal(value: number): void {
    if (value < 1e8) return this.putShort(value | 0);
    const high = Math.floor(value / 1e8);
    if (high !== this.high.value) this.high = { value: high, digits: packed(String(high)), count: String(high).length };
    this.putPacked(this.high.digits, this.high.count);
    const low = (value - high * 1e8) | 0;
    this.view.setInt32(this.length, this.quads[(low / 10_000) | 0], true);
    this.view.setInt32(this.length + 4, this.quads[low % 10_000], true);
    this.length += 8;
  }

  private putShort(value: number): void {
    const digits = String(value);
    for (let index = 0; index < digits.length; index++) this.putCharacter(digits.charCodeAt(index));
  }

  flushIfFull(): void {
    if (this.length >= CHUNK_BYTES) this.flushChunk();
  }

  private flushChunk(): void {
    this.write(this.bytes.subarray(0, CHUNK_BYTES));
    this.bytes.copyWithin(0, CHUNK_BYTES, this.length);
    this.length -= CHUNK_BYTES;
  }

  flush(): void {
    this.write(this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}
