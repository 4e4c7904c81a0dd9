// Quaternions and small matrices as plain numbers, for working out the hardware's constants.

export type Quaternion = readonly number[];
export type Matrix = readonly (readonly number[])[];

export const conjugate = ([w, x, y, z]: Quaternion): Quaternion => [w, -x, -y, -z];
export const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, index) => sum + value * b[index], 0);

/** The matrix that takes x to q x. */
export function leftMatrix([a, b, c, d]: Quaternion): Matrix {
  return [
    [a, -b, -c, -d],
    [b, a, -d, c],
    [c, d, a, -b],
    [d, -c, b, a],
  ];
}

/** The matrix that takes x to x q. */
export function rightMatrix([a, b, c, d]: Quaternion): Matrix {
  return [
    [a, -b, -c, -d],
    [b, a, d, -c],
    [c, -d, a, b],
    [d, c, -b, a],
  ];
}

export const apply = (matrix: Matrix, vector: readonly number[]): number[] => matrix.map((row) => dot(row, vector));
export const transpose = (matrix: Matrix): Matrix => matrix[0].map((_, column) => matrix.map((row) => row[column]));
export const diagonal = (...entries: number[]): Matrix =>
  entries.map((entry, row) => entries.map((_, column) => (row === column ? entry : 0)));
export const identity = (size: number): Matrix => diagonal(...Array<number>(size).fill(1));
export const scale = (matrix: Matrix, factor: number): Matrix =>
  matrix.map((row) => row.map((entry) => entry * factor));
export const plus = (a: Matrix, b: Matrix): Matrix =>
  a.map((row, down) => row.map((entry, across) => entry + b[down][across]));

/** The product, in which the last factor acts first. */
export function product(...factors: Matrix[]): Matrix {
  return factors.reduce((left, right) => left.map((row) => apply(transpose(right), row)));
}

/** The largest difference between two matrices' entries. */
export function distance(a: Matrix, b: Matrix): number {
  return Math.max(...plus(a, scale(b, -1)).flat().map(Math.abs));
}

export function isSignedPermutation(matrix: Matrix, size: number): boolean {
  const isSquare =
    Array.isArray(matrix) &&
    matrix.length === size &&
    matrix.every((row) => row?.length === size && row.every(Number.isInteger));
  return isSquare && distance(product(matrix, transpose(matrix)), identity(size)) === 0;
}
