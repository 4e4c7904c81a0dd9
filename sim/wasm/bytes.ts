// The WebAssembly binary format, as far as the engine needs it.

export const OPCODE = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  call: 0x10,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  i32Load: 0x28,
  i32Const: 0x41,
  i32LtU: 0x49,
  i32GtU: 0x4b,
  i32Add: 0x6a,
  i32Wrap: 0xa7,
  const: 0x42,
  extendU: 0xad,
  eq: 0x51,
  ne: 0x52,
  ltS: 0x53,
  ltU: 0x54,
  popcount: 0x7b,
  add: 0x7c,
  sub: 0x7d,
  mul: 0x7e,
  divU: 0x80,
  remU: 0x82,
  and: 0x83,
  or: 0x84,
  xor: 0x85,
  shl: 0x86,
  shrS: 0x87,
  shrU: 0x88,
} as const;

export const NO_RESULT = 0x40;
export const I32 = 0x7f;
export const I64 = 0x7e;

/** By size in bytes, the opcodes that move that many between memory and an i64. */
const LOADS: Record<number, number> = { 1: 0x31, 2: 0x33, 4: 0x35, 8: 0x29 };
const STORES: Record<number, number> = { 1: 0x3c, 2: 0x3d, 4: 0x3e, 8: 0x37 };

export class Bytes {
  private buffer = new Uint8Array(256);
  private length = 0;

  private reserve(extra: number): void {
    if (this.length + extra <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + extra));
    larger.set(this.buffer);
    this.buffer = larger;
  }

  put(...bytes: number[]): this {
    this.reserve(bytes.length);
    for (const byte of bytes) this.buffer[this.length++] = byte;
    return this;
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 128; rest >>>= 7) this.put((rest & 127) | 128);
    return this.put(rest);
  }

  signed(value: bigint): this {
    let rest = value;
    for (; rest < -64n || rest > 63n; rest >>= 7n) this.put(Number(rest & 127n) | 128);
    return this.put(Number(rest & 127n));
  }

  load(address: number, bytes = 8): this {
    return this.put(LOADS[bytes], 0).unsigned(address);
  }

  store(address: number, bytes = 8): this {
    return this.put(STORES[bytes], 0).unsigned(address);
  }

  append(bytes: Uint8Array): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** The bytes, after their length. */
  sized(bytes: Uint8Array): this {
    return this.unsigned(bytes.length).append(bytes);
  }

  view(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }
}

export interface ConstantData {
  readonly address: number;
  readonly words: readonly bigint[];
}

/** A module that imports `env.memory` and exports its last function, of type (i32, i32) => i32, as `run`. */
export function assembleModule(bodies: readonly Bytes[], data: readonly ConstantData[]): Uint8Array<ArrayBuffer> {
  const text = (name: string) => new TextEncoder().encode(name);
  const module = new Bytes().put(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
  const section = <T>(id: number, items: readonly T[], write: (out: Bytes, item: T, index: number) => unknown) => {
    const out = new Bytes().unsigned(items.length);
    items.forEach((item, index) => write(out, item, index));
    module.put(id).sized(out.view());
  };
  const last = bodies.length - 1;
  section(
    1,
    [
      [0, 0],
      [2, I32, I32, 1, I32],
    ],
    (out, signature) => out.put(0x60, ...signature),
  );
  section(2, ['memory'], (out, name) => out.sized(text('env')).sized(text(name)).put(2, 0, 0));
  section(3, bodies, (out, _, index) => out.put(index === last ? 1 : 0));
  section(7, ['run'], (out, name) => out.sized(text(name)).put(0).unsigned(last));
  section(10, bodies, (out, body) => out.sized(body.view()));
  section(11, data, (out, { address, words }) => {
    out
      .put(0, OPCODE.i32Const)
      .signed(BigInt(address | 0))
      .put(OPCODE.end);
    out.sized(new Uint8Array(BigUint64Array.from(words).buffer));
  });
  return module.view();
}
