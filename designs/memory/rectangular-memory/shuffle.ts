import { rotateLanes } from '../../../lib/index.js';
import type { Position } from './map.js';

/** Two levels of rotators: `down` takes a grid from the banks' order to the block's, and `up` takes it back. */
export function shuffle<T extends object>(
  grid: readonly (readonly T[])[],
  by: Position,
  direction: 'up' | 'down',
): T[][] {
  const rows = grid.map((row) => [...row]);
  return rotateLanes(rows, by.row, direction).map((row) => rotateLanes(row, by.column, direction));
}
