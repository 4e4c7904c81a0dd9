// What a core must offer to stand behind `fft()`.
import type { Bit, SInt, UInt } from '../../../dsl/index.js';
import type { Stream } from '../../../lib/index.js';

/** One complex value. With binary32 samples, the parts hold their bits. */
export interface Value {
  re: SInt;
  im: SInt;
}

export interface CoreBin {
  value: Value;
  /** The transform is `value` times 2^exponent. */
  exponent: UInt;
  /** Whether the frame has saturated so far. */
  overflow: Bit;
  last: Bit;
}

export type Scaling = 'fixed' | 'schedule' | 'block';

export interface Request {
  readonly size: number;
  readonly width: number;
  readonly scaling: Scaling;
  /** The user's further options for the core. */
  readonly coreOptions: object;
}

/** Makes a core inside a circuit: whole frames in, and their forward transforms out, one bin per beat in order. */
export type Transform = (samples: Stream<Value>, shifts: UInt[] | undefined) => Stream<CoreBin>;

export interface Architecture {
  /** In ascending order. */
  readonly sizes: readonly number[];
  readonly widths: readonly [least: number, most: number];
  readonly format: 'fixed' | 'binary32';
  /** What `scaling` may be. */
  readonly scalings: readonly Scaling[];
  /** The names that `coreOptions` may have. */
  readonly coreOptions: readonly string[];
  /** The most frames that it holds between their last sample and their last bin. */
  readonly framesInside: number;
  /** Checks the request, and builds no hardware until the result is called. */
  transform(request: Request): Transform;
}
