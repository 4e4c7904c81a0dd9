import {
  bit,
  circuit,
  enumeration,
  lit,
  memory,
  mux,
  reg,
  select,
  setAt,
  toBits,
  vec,
  when,
} from '../../../dsl/index.js';
import { counter, delay, streamOf } from '../../../lib/index.js';
import { askBelow, type Geometry, levelInputs, lineShape, lineThrough, responseShape, wholeLine } from './port.js';

/**
 * Takes a cache's write-backs at once, and sends them on when the way down is free. A fill passes them, unless it
 * shares a word with one.
 */
export function writeBuffer(geometry: Geometry, depth: number) {
  return circuit('WriteBuffer', levelInputs(geometry), ({ request, reply }) => {
    const { flush, write } = request.data;
    const { line } = lineThrough(geometry, request.data);
    const job = reg(enumeration('WriteBufferJob', ['none', 'draining', 'passing']), { reset: 'none' });
    const slots = reg(vec({ valid: bit, line: lineShape(geometry) }, depth), { reset: 0 });
    const posts = request.fire().and(write);
    const isDrained = job.is('draining').and(reply.valid);
    const tail = counter(depth, { enable: posts }).value;
    const head = counter(depth, { enable: isDrained }).value;
    const lines = memory(responseShape(geometry).data, depth, { readDuringWrite: 'old' });
    lines.write(tail, request.data.data, { enable: posts });
    when(posts, () => setAt(slots, tail, { valid: 1, line }));
    when(isDrained, () => setAt(slots, head, 0));

    const overlaps = slots.map(({ valid, line: { tile, column, index } }) =>
      valid.and(flush.or(tile.eq(line.tile).and(column.ne(line.column).or(index.eq(line.index))))),
    );
    const mayPass = request.valid.and(write.not()).and(toBits(overlaps).any().not()).and(job.is('none'));
    const oldest = select(head, slots);
    const drained = wholeLine(geometry, oldest.line, {
      flush: lit(bit, 0),
      write: lit(bit, 1),
      data: lines.read(head, { clocked: false }),
    });
    const below = askBelow(mayPass.or(job.is('draining')), mux(job.is('draining'), drained, request.data), reply);
    request.ready.set(mux(write, select(tail, slots).valid.not(), mayPass.and(below.ready)));
    when(mayPass, () => when(below.ready, () => job.set('passing')))
      .elseWhen(reply.valid, () => job.set('none'))
      .elseWhen(job.is('none').and(oldest.valid), () => job.set('draining'));

    // The cache above is always ready for a reply, so none is held.
    const isAcknowledged = delay(posts, 1, { reset: 0 });
    return { response: streamOf(isAcknowledged.or(job.is('passing').and(reply.valid)), reply.data), below };
  });
}
