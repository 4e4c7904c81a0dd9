// Arithmetic on widths at the type level. A width that is not one literal below 1000 becomes `any`, which passes for
// every width, so computed widths need no casts and are checked at elaboration.

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `number` would not pass for a literal width
export type AnyWidth = any;

type Digit = '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';
type Ones = {
  '0': [];
  '1': [0];
  '2': [0, 0];
  '3': [0, 0, 0];
  '4': [0, 0, 0, 0];
  '5': [0, 0, 0, 0, 0];
  '6': [0, 0, 0, 0, 0, 0];
  '7': [0, 0, 0, 0, 0, 0, 0];
  '8': [0, 0, 0, 0, 0, 0, 0, 0];
  '9': [0, 0, 0, 0, 0, 0, 0, 0, 0];
};
type Tally<Text, T extends 0[] = []> = Text extends `${infer First extends Digit}${infer Rest}`
  ? Tally<Rest, [...T, ...T, ...T, ...T, ...T, ...T, ...T, ...T, ...T, ...T, ...Ones[First]]>
  : T;
type Count<N> = Tally<`${N & number}`> extends infer T extends 0[] ? T : never;

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
type IsKnown<N> = number extends N
  ? false
  : true extends IsUnion<N>
    ? false
    : `${N & number}` extends `${number}${number}${number}${number}`
      ? false
      : true;
type IfKnown<A, B, Result> = [IsKnown<A>, IsKnown<B>] extends [true, true] ? Result : AnyWidth;

export type Width<N> = IsKnown<N> extends true ? N : AnyWidth;

export type Sum<A, B> = [IsKnown<A>, IsKnown<B>] extends [true, true]
  ? Width<[...Count<A>, ...Count<B>]['length']>
  : AnyWidth;

export type Difference<A, B> = [IsKnown<A>, IsKnown<B>] extends [true, true]
  ? Count<A> extends [...Count<B>, ...infer Rest]
    ? Rest['length']
    : 0
  : AnyWidth;

export type Larger<A, B> = IfKnown<A, B, [Difference<A, B>] extends [0] ? B : A>;
