// The paper's example, and its two published decompositions, which the greedy searches do not return themselves.
import { identity, type Quaternion } from './algebra.js';
import type { CordicPlan } from './cordic-plans.js';
import type { Ladder } from './lifting-plans.js';

export const PAPER_COEFFICIENT: Quaternion = [4, -1, 3, -2].map((part) => part / Math.sqrt(30));

export const TABLE_2: CordicPlan = {
  pre: identity(4),
  rotations: [
    { signs: [0, 1, 0], shift: 0 },
    { signs: [-1, 0, 0], shift: 1 },
    { signs: [0, -1, 0], shift: 2 },
    { signs: [0, 1, 0], shift: 3 },
    { signs: [1, 0, 0], shift: 3 },
    { signs: [-1, 0, 0], shift: 4 },
    { signs: [0, 0, -1], shift: 4 },
    { signs: [0, -1, 0], shift: 4 },
    { signs: [0, 1, 0], shift: 6 },
    { signs: [0, 0, 1], shift: 6 },
    { signs: [0, 0, -1], shift: 7 },
    { signs: [0, -1, 0], shift: 7 },
    { signs: [0, 1, 0], shift: 8 },
    { signs: [-1, 0, 0], shift: 9 },
    { signs: [1, 0, 0], shift: 10 },
    { signs: [0, 0, 1], shift: 10 },
  ],
  scaling: [2, 3, 4, 6, 7, 11, 12],
  post: identity(4),
};

export const TABLE_4: Ladder<CordicPlan> = {
  pre: [
    [1, 0, 0, 0],
    [0, 0, 0, 1],
    [0, 0, -1, 0],
    [0, -1, 0, 0],
  ],
  units: [
    {
      pre: [
        [-1, 0],
        [0, -1],
      ],
      rotations: [
        { signs: [1], shift: 4 },
        { signs: [1], shift: 6 },
        { signs: [1], shift: 9 },
      ],
      scaling: [2, 3, 4, 6, 6],
      post: [
        [1, 0],
        [0, 1],
      ],
    },
    {
      pre: [
        [1, 0],
        [0, 1],
      ],
      rotations: [{ signs: [-1], shift: 1 }],
      scaling: [2, 6, 7, 9, 10],
      post: [
        [1, 0],
        [0, 1],
      ],
    },
    {
      pre: [
        [-1, 0],
        [0, 1],
      ],
      rotations: [
        { signs: [1], shift: 0 },
        { signs: [-1], shift: 4 },
        { signs: [1], shift: 11 },
      ],
      scaling: [1, 3, 5, 8, 10, 12, 13],
      post: [
        [0, 1],
        [1, 0],
      ],
    },
  ],
  post: [
    [0, 0, 1, 0],
    [0, 1, 0, 0],
    [1, 0, 0, 0],
    [0, 0, 0, 1],
  ],
};

/** For each variant, the first rows of F, G and H. */
export const TABLE_3 = [
  [-2.11, 0.073, 0.548, 0.365, -0.879, 1.92],
  [-0.395, 0.448, 0.73, 0.365, -0.595, 0.048],
  [-1.057, -1.076, 0.548, -0.73, -0.737, -1.316],
  [-0.905, 1.191, -0.183, 0.365, 1.495, -0.009],
  [-0.243, 0.748, 0.548, 0.183, -0.643, -0.452],
  [-1.936, -0.266, 0.73, 0.183, -1.583, 1.146],
  [-0.495, -0.004, 0.548, -0.365, -0.187, 0.458],
  [-0.995, 1.248, 0.73, -0.365, -1.595, 0.048],
  [-0.457, -1.276, 0.548, 0.73, -1.097, -0.796],
  [2.095, 0.191, -0.183, -0.365, -1.105, 1.791],
  [-1.843, 1.948, 0.548, -0.183, -2.643, -0.452],
  [-0.701, -0.325, 0.73, -0.183, -0.465, 0.616],
  [0.418, -1.612, -0.548, -0.365, 1.649, 0.234],
  [1.795, -0.648, -0.73, -0.365, 1.595, -1.048],
  [0.257, 0.676, -0.548, 0.73, 0.577, 0.436],
  [-3.095, -3.191, 0.183, -0.365, -0.695, -4.391],
  [3.043, -0.348, -0.548, -0.183, 2.643, -1.548],
  [0.642, -0.91, -0.73, -0.183, 0.995, 0.501],
  [2.033, -1.689, -0.548, 0.365, 2.341, -1.227],
  [1.195, 0.152, -0.73, 0.365, 0.595, -1.048],
  [0.857, 0.476, -0.548, -0.73, 0.217, 0.956],
  [-0.095, -4.191, 0.183, 0.365, -3.295, -2.591],
  [1.443, 0.852, -0.548, 0.183, 0.643, -1.548],
  [1.877, -0.969, -0.73, 0.183, 2.112, -0.028],
];

/** The variants of Table 3 whose entries lie within -1 to 1, and the microrotations of their F, G and H. */
export const TABLE_3_COUNTS = '2: 3 1 4; 5: 6 7 7; 7: 3 2 6; 12: 4 1 6; 15: 7 5 6; 18: 8 1 5; 21: 7 5 6';
