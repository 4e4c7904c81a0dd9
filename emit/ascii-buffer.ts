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

export const BINARY_OCTETS = Float64Array.from({ length: 256 }, (_, byte) => packed(byte.toString(2).padStart(8, '0')));
/** The digits of 0 to 9999, lowest byte first. */
let decimalQuads: Int32Array | undefined;

function makeQuads(): Int32Array {
  const digits = Array.from({ length: 10_000 }, (_, value) => String(value).padStart(4, '0')).join('');
  return new Int32Array(encoder.encode(digits).buffer);
}

/** How a line ends, `packed`, ready to be stored at once. */
export interface LineEnd {
  readonly end: number;
  readonly endLength: number;
}

function highDigitsOf(value: number) {
  const text = String(value).slice(0, -8);
  return { value: Number(text) * 1e8, digits: packed(text), count: text.length };
}

export class AsciiBuffer {
  private readonly bytes = new Uint8Array(CHUNK_BYTES + SLACK_BYTES);
  readonly view = new DataView(this.bytes.buffer);
  length = 0;
  private readonly quads = (decimalQuads ??= makeQuads());
  private high = highDigitsOf(1e8);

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

  /** A whole number. Its digits above the last eight are kept from one call to the next. */
  putDecimal(value: number): void {
    if (value < 1e8) return this.putShort(value | 0);
    if (value < this.high.value || value >= this.high.value + 1e8) this.high = highDigitsOf(value);
    const { view, quads, high } = this;
    const low = (value - high.value) | 0;
    const upper = (low / 10_000) | 0;
    this.putPacked(high.digits, high.count);
    view.setInt32(this.length, quads[upper], true);
    view.setInt32(this.length + 4, quads[low - 10_000 * upper], true);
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
