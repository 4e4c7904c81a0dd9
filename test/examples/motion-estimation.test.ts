import { times } from 'gatewright/lib';
import { seededRandom, send, simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';
import { motionEstimator } from '../../examples/motion-estimation.js';

test('it finds a known shift of a 176 by 144 frame, at one candidate per cycle', () => {
  const random = seededRandom(1);
  const old = times(144, () => times(176, () => Number(random.bits(8))));
  const blockAt = (row, column) => times(8, (down) => old[row + down].slice(column, column + 8));
  const sim = simulate(motionEstimator());
  const tiles = times(18, (down) => times(22, (across) => ({ row: 8 * down, column: 8 * across }))).flat();
  sim.run(
    send(
      sim,
      'reference',
      tiles.map((at) => ({ ...at, pixels: blockAt(at.row, at.column) })),
    ),
  );

  const search = (row, column, pixels) => {
    sim.run(send(sim, 'search', [{ row, column, pixels }]));
    return sim.tickUntil(() => sim.outputs.done);
  };
  for (const [row, column, down, across] of [
    [64, 80, 3, -5],
    [0, 0, 7, 7],
    [136, 168, -7, -7],
    [33, 1, 0, -1],
  ]) {
    const pixels = blockAt(row + down, column + across);
    pixels[2][5] ^= 4;
    expect(search(row, column, pixels)).toBe(15 * 15 + 2);
    expect([sim.outputs.found, sim.outputs.best]).toEqual([1, { down, across, cost: 4 }]);
  }
  search(200, 0, blockAt(0, 0));
  expect(sim.outputs.found).toBe(0);
});
