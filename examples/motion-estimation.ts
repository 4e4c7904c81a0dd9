// Full-search motion estimation: finds where a block of the new frame lay in the old one, at one candidate per cycle.
import { bit, circuit, lit, reg, sint, type UInt, uint, vec, when } from 'gatewright';
import { counter, delay, reduceTree, stream, streamOf, times } from 'gatewright/lib';
import { rectangularMemory } from 'gatewright/designs';

/** Searches `range` pixels each way, in a frame of 176 by 144. */
export function motionEstimator({ size = 8, range = 7 } = {}) {
  const frame = rectangularMemory({ rows: 144, columns: 176, blockRows: size, blockColumns: size, blockWrites: true });
  const placedBlock = { row: uint(8), column: uint(8), pixels: vec(vec(uint(8), size), size) };
  const inputs = {
    /** Writes a block of the old frame. */
    reference: stream(placedBlock),
    /** A block of the new frame, and where it lies. */
    search: stream(placedBlock),
  };

  return circuit('MotionEstimator', inputs, ({ reference, search }) => {
    const isScanning = reg(bit, { reset: 0 });
    const isBusy = reg(bit, { reset: 0 });
    const target = delay(search.data, 1, { enable: search.fire() });
    const across = counter(2 * range + 1, { enable: isScanning });
    const down = counter(2 * range + 1, { enable: across.wraps });
    const vector = { down: down.value.sub(range), across: across.value.sub(range) };

    // Candidates outside the frame are refused by the memory, or do not fit its port at all.
    const [row, column] = [
      target.row.toSInt().add(vector.down).asUInt(),
      target.column.toSInt().add(vector.across).asUInt(),
    ];
    const { block } = frame({
      read: streamOf(isScanning.and(row.fits(8)).and(column.fits(8)), { row: row.wrap(8), column: column.wrap(8) }),
      write: reference.map((placed) => ({ ...placed, mask: times(size, () => times(size, () => lit(bit, 1))) })),
      load: streamOf(lit(bit, 0), { row: target.row, column: target.column }),
      linearData: 0,
    });

    const wanted = target.pixels.flat();
    const differences = block.pixels.flat().map((pixel, index): UInt => pixel.sub(wanted[index]).abs().wrap(8));
    const cost = delay(reduceTree(differences, (low, high) => low.add(high)));
    const isCandidate = delay(block.valid.and(block.error.not()), 1, { reset: 0 });
    const candidate = delay(vector, 2);

    const found = reg(bit, { reset: 0 });
    const best = reg({ down: sint(vector.down.width), across: sint(vector.across.width), cost: uint(cost.width) });
    when(isCandidate.and(found.not().or(cost.lt(best.cost))), () => {
      best.set({ ...candidate, cost });
      found.set(1);
    });

    const done = delay(down.wraps, 3, { reset: 0 });
    search.ready.set(isBusy.not());
    when(down.wraps, () => isScanning.set(0));
    when(done, () => isBusy.set(0));
    when(search.fire(), () => {
      isScanning.set(1);
      isBusy.set(1);
      found.set(0);
    });
    return { done, found, best };
  });
}
