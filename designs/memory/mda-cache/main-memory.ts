import { bit, bitsFor, cat, circuit, mux, reg, select, setAt, uint, vec, when } from '../../../dsl/index.js';
import { delay, stream, streamOf } from '../../../lib/index.js';
import { answer, type Geometry, isOutside, lineThrough, requestShape, totals, wordsWritten } from './port.js';
import { tileArray } from './tile-array.js';

export interface MainMemorySettings extends Geometry {
  readonly banks: number;
  readonly openCycles: number;
  readonly closedCycles: number;
}

/** Delivers a row or a column in one access. The open rows and columns affect its timing only. */
export function mainMemory(settings: MainMemorySettings) {
  const { lanes, dataWidth, pitch, rows, banks, openCycles, closedCycles } = settings;
  const array = tileArray(lanes, dataWidth, (rows * pitch) / lanes ** 2);
  return circuit('MainMemory', { request: stream(requestShape(settings)) }, ({ request }) => {
    const { flush, write, column, address } = request.data;
    const { line, position } = lineThrough(settings, request.data);
    const error = isOutside(settings, request.data);
    const accesses = request.fire().and(flush.or(error).not());
    const { readData: words } = array(
      { enable: accesses, write, ...line, ...wordsWritten(request.data, position) },
      { name: 'array' },
    );

    const coordinate = uint(bitsFor(Math.max(rows, pitch)));
    const [x, y] = [address.wrap(bitsFor(pitch)), address.shr(bitsFor(pitch))];
    const wanted = mux(column, x.extend(coordinate.width), y.extend(coordinate.width));
    const buffers = reg(vec({ isOpen: bit, coordinate }, 2 * banks), { reset: 0 });
    const bank = line.tile.wrap(bitsFor(banks));
    const buffer = select(cat(bank, column), buffers);
    const isOpen = buffer.isOpen.and(buffer.coordinate.eq(wanted));
    when(accesses, () => {
      setAt(buffers, cat(bank, column), { isOpen: 1, coordinate: wanted });
      when(write, () => setAt(buffers, cat(bank, column.not()), 0));
    });

    const isBusy = reg(bit, { reset: 0 });
    const remaining = reg(uint(bitsFor(Math.max(2, openCycles, closedCycles))), { reset: 0 });
    const current = delay({ request: request.data, error, position }, 1, { enable: request.fire() });
    const response = streamOf(
      isBusy.and(remaining.eq(0)),
      answer(current.request, current.error, words, current.position),
    );
    request.ready.set(isBusy.not());
    when(request.fire(), () => isBusy.set(1)).elseWhen(response.fire(), () => isBusy.set(0));
    when(remaining.any(), () => remaining.set(remaining.subWrap(1)));
    when(accesses, () => {
      remaining.set(closedCycles - 1);
      when(isOpen, () => remaining.set(openCycles - 1));
    });
    const counters = totals({
      reads: accesses.and(write.not()),
      writes: accesses.and(write),
      bufferHits: accesses.and(isOpen),
    });
    return { response, counters };
  });
}
