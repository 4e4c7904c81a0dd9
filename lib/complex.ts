import { type Fixed, type ShapeOf, type SInt, structOf } from '../dsl/index.js';
import { rescale, type Saturated, type RescaleOptions } from './fixed-point.js';

type Part = SInt | Fixed;

/** The arithmetic that both kinds of part have. */
interface Exact<T> {
  add(other: T): T;
  sub(other: T): T;
  mul(other: T): T;
  neg(): T;
}

const exact = <T extends Part>(part: T) => part as unknown as Exact<T>;

/** A complex number of two signed or fixed-point signals. Its arithmetic is exact, and grows like theirs. */
export class Complex<T extends Part = SInt> {
  constructor(
    readonly re: T,
    readonly im: T,
  ) {}

  /** Applies a conversion, such as rounding, to both parts. */
  map<U extends Part>(convert: (part: T) => U): Complex<U> {
    return complexOf({ re: convert(this.re), im: convert(this.im) });
  }

  add(other: Complex<T>): Complex<T> {
    return complexOf({ re: exact(this.re).add(other.re), im: exact(this.im).add(other.im) });
  }

  sub(other: Complex<T>): Complex<T> {
    return complexOf({ re: exact(this.re).sub(other.re), im: exact(this.im).sub(other.im) });
  }

  /** this + j * other, at the cost of an addition. */
  addJ(other: Complex<T>): Complex<T> {
    return complexOf({ re: exact(this.re).sub(other.im), im: exact(this.im).add(other.re) });
  }

  /** this - j * other, at the cost of an addition. */
  subJ(other: Complex<T>): Complex<T> {
    return complexOf({ re: exact(this.re).add(other.im), im: exact(this.im).sub(other.re) });
  }

  /** Cost: four multipliers and two adders. */
  mul(other: Complex<T>): Complex<T> {
    const [re, im] = [exact(this.re), exact(this.im)];
    return complexOf({
      re: exact(re.mul(other.re)).sub(im.mul(other.im)),
      im: exact(re.mul(other.im)).add(im.mul(other.re)),
    });
  }

  /** The parts exchanged, which is j times the conjugate. It costs nothing. */
  swap(): Complex<T> {
    return new Complex(this.im, this.re);
  }

  /** re^2 + im^2. Cost: two multipliers and an adder. */
  normSquared(): T {
    return exact(exact(this.re).mul(this.re)).add(exact(this.im).mul(this.im));
  }
}

function complexOf<T extends Part>({ re, im }: { re: T; im: T }): Complex<T> {
  return new Complex(re, im);
}

/** The shape of a complex number: `complex(sint(16))`, or `complex(fixed(16, 15))`. */
export function complex(part: ShapeOf<SInt>): ShapeOf<Complex>;
export function complex(part: ShapeOf<Fixed>): ShapeOf<Complex<Fixed>>;
export function complex(part: ShapeOf<Part>): ShapeOf<unknown> {
  return structOf(Complex, { re: part, im: part });
}

/** `rescale` on both parts. */
export function rescaleComplex(value: Complex, scaling: RescaleOptions): Saturated<Complex> {
  const re = rescale(value.re, scaling);
  const im = rescale(value.im, scaling);
  return { value: new Complex(re.value, im.value), overflow: re.overflow.or(im.overflow) };
}
