// Builds long ASCII text as bytes, several at a store, which is many times faster than joining strings.

const CHUNK_BYTES = 1 << 16;
/** Room past a full chunk for the widest value. */
const SLACK_BYTES = 1 << 17;

const encoder = new TextEncoder();

/** Up to eight characters in one number, for `putPacked`. */
export function packed(text: string): number {
  return new DataView(encoder.encode(text.padEnd(8)).buffer).getFloat64(0, true);
}

const BINARY_OCTETS = Float64Array.from({ length: 256 }, (_, byte) => packed(byte.toString(2).padStart(8, '0')));
/** The digits of 0 to 99, lowest byte first. */
const DECIMAL_PAIRS = Uint16Array.from(
  { length: 100 },
  (_, pair) => 0x3030 + Math.floor(pair / 10) + 256 * (pair % 10),
);

export class AsciiBuffer {
  private readonly bytes = new Uint8Array(CHUNK_BYTES + SLACK_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  private length = 0;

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
    for (let from = 0; from < text.length; from += CHUNK_BYTES) {
      this.flushIfFull();
      this.length += encoder.encodeInto(text.slice(from, from + CHUNK_BYTES), this.bytes.subarray(this.length)).written;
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

  /** `putCharacter` unless there is only one bit, `putBinary` and `putPacked` in one, for the commonest line. */
  putLine(start: number, value: number, width: number, end: number, endLength: number): void {
    this.flushIfFull();
    const { view } = this;
    let at = this.length;
    if (width > 1) view.setUint8(at++, start);
    const bits = value << (32 - width);
    view.setFloat64(at, BINARY_OCTETS[bits >>> 24], true);
    if (width > 8) view.setFloat64(at + 8, BINARY_OCTETS[(bits >>> 16) & 255], true);
    if (width > 16) view.setFloat64(at + 16, BINARY_OCTETS[(bits >>> 8) & 255], true);
    if (width > 24) view.setFloat64(at + 24, BINARY_OCTETS[bits & 255], true);
    view.setFloat64(at + width, end, true);
    this.length = at + width + endLength;
  }

  /** A whole number, with leading zeros up to `leastDigits`. */
  putDecimal(value: number, leastDigits = 1): void {
    if (value >= 1e8) {
      const high = Math.floor(value / 1e8);
      this.putDecimal(high);
      return this.putDecimal(value - high * 1e8, 8);
    }
    let digits = 1;
    for (let limit = 10; digits < leastDigits || value >= limit; limit *= 10) digits++;
    let [rest, at] = [value | 0, this.length + digits];
    for (; at - this.length >= 2; rest = (rest / 100) | 0)
      this.view.setUint16((at -= 2), DECIMAL_PAIRS[rest % 100], true);
    if (at > this.length) this.bytes[this.length] = 0x30 + rest;
    this.length += digits;
  }

  flushIfFull(): void {
    if (this.length >= CHUNK_BYTES) this.flush();
  }

  flush(): void {
    this.write(this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}
