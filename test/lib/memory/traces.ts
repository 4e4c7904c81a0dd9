/** Cycles of acceptance and response for the banks 0, 0, 0, 1, 1, 2, 3, 0, with four banks that are busy for four cycles. */
export const TRACES = [
  {
    timing: { inputDepth: 1, outputDepth: 1 },
    accepted: [0, 4, 8, 9, 13, 14, 15, 16],
    answered: [5, 9, 13, 14, 18, 19, 20, 21],
  },
  {
    timing: { inputDepth: 2, outputDepth: 2 },
    accepted: [0, 1, 4, 5, 6, 7, 8, 9],
    answered: [5, 9, 13, 14, 15, 16, 17, 18],
  },
  {
    timing: { inputDepth: 2, outputDepth: 2, returnMode: 'tagged' },
    accepted: [0, 1, 4, 5, 6, 7, 8, 9],
    answered: [5, 9, 14, 10, 15, 12, 13, 17],
  },
  {
    timing: { inputDepth: 2, outputDepth: 2, inOrderStart: true },
    accepted: [0, 1, 4, 5, 6, 7, 8, 9],
    answered: [5, 9, 13, 14, 17, 18, 19, 20],
  },
];
