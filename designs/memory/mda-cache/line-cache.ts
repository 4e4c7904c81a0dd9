// The caches that hold lines: rows only (1p1l), or rows and columns (diff and same).
import {
  bit,
  bitsFor,
  cat,
  circuit,
  enumeration,
  equals,
  lit,
  mux,
  reg,
  select,
  setAt,
  singlePortMemory,
  toBits,
  type UInt,
  uint,
  vec,
  when,
  wire,
} from '../../../dsl/index.js';
import { popCount, streamOf } from '../../../lib/index.js';
import { directory, findWay } from './directory.js';
import { resolveDuplicates } from './duplicates.js';
import type { CacheSettings } from './options.js';
import {
  addressOf,
  answer,
  askBelow,
  type Geometry,
  hasWaited,
  isOutside,
  levelInputs,
  type Line,
  lineShape,
  lineThrough,
  requestShape,
  tileHash,
  totals,
  wholeLine,
  wordsWritten,
} from './port.js';

const STATE = enumeration('LineCacheState', [
  'idle',
  'lookUp',
  'tryCrossing',
  'probe',
  'serve',
  'fill',
  'flush',
  'flushBelow',
  'respond',
]);

function setOf(geometry: Geometry, { kind, sets }: CacheSettings, line: Line): UInt {
  const laneBits = bitsFor(geometry.lanes);
  if (kind === '1p1l') return addressOf(geometry, line).shr(laneBits).wrap(bitsFor(sets));
  const hash = tileHash(geometry, line.tile, sets);
  return kind === 'same' ? hash : hash.addWrap(line.index.shl(bitsFor(sets) - laneBits));
}

export function lineCache(geometry: Geometry, settings: CacheSettings) {
  const { lanes, dataWidth } = geometry;
  const { kind, sets, ways, latency } = settings;
  const hasColumns = kind !== '1p1l';
  const setFor = (line: Line) => setOf(geometry, settings, line);
  const fields = { valid: bit, ...lineShape(geometry), dirty: uint(hasColumns ? lanes : 1) };

  return circuit('LineCache', levelInputs(geometry), ({ request, reply }) => {
    const state = reg(STATE, { reset: 'idle' });
    const current = reg(requestShape(geometry));
    const error = reg(bit);
    /** A write-back interrupts the state that needs it, which then goes on with a clean line. */
    const isWritingBack = reg(bit, { reset: 0 });
    const savedWay = reg(uint(bitsFor(ways)));
    const isMiss = reg(bit);
    const probed = reg(fields.index);
    const isLookingUp = state.is('lookUp').and(hasWaited(request.fire(), latency - 2));
    const isIn = (name: 'probe' | 'serve' | 'flush') => state.is(name).and(isWritingBack.not());

    const { nextSet, set, entries, updated, use, victim } = directory(fields, settings, state.ne('idle'));
    const lineOf = ({ tile, column, index }: Line) => ({ tile, column, index });
    const { line, position } = lineThrough(geometry, current);
    const written = wordsWritten(current, position);
    const hit = findWay(entries, (entry) => entry.valid.and(equals(lineOf(entry), line)));
    const duplicates = resolveDuplicates(entries, line, written.mask, isMiss);
    const dirty = findWay(entries, (entry) => entry.dirty.any());

    // What happens in this cycle.
    const needsNoProbe = hasColumns ? hit.valid.and(current.write.not()) : lit(bit, 1);
    const hitsCrossing = state.is('tryCrossing').and(hit.valid);
    const serves = isIn('serve').or(isLookingUp.and(needsNoProbe)).or(hitsCrossing);
    const savesVictim = serves.and(hit.valid.not()).and(select(victim, entries).dirty.any());
    const savesDuplicate = isIn('probe').and(duplicates.first.mustBeSaved);
    const saves = savesVictim.or(savesDuplicate).or(isIn('flush').and(dirty.valid));
    const finishesProbe = isIn('probe').and(savesDuplicate.not());
    const completes = serves.and(savesVictim.not()).and(hit.valid.or(written.mask.all()));
    const isFilled = state.is('fill').and(reply.valid);
    const way = mux(
      state.is('probe'),
      duplicates.first.way,
      mux(state.is('flush'), dirty.index, mux(hit.valid, hit.index, victim)),
    );

    const lines = singlePortMemory(vec(uint(dataWidth), lanes), sets * ways);
    const words = lines.access({
      address: cat(way, set),
      enable: completes.or(saves).or(isFilled),
      write: isFilled.or(completes.and(current.write)),
      ...mux(isFilled, { mask: 2 ** lanes - 1, data: reply.data.data }, written),
    });

    const nowDirty = hasColumns ? written.mask : written.mask.any();
    const wasDirty = mux(hit.valid, select(way, entries).dirty, 0);
    use.set({ valid: completes, way });
    when(completes, () => setAt(updated, way, { valid: 1, ...line, dirty: wasDirty.or(nowDirty) }));
    when(isFilled, () => setAt(updated, way, { valid: 1, ...line, dirty: 0 }));
    when(saves, () => {
      setAt(
        updated.map((entry) => entry.dirty),
        way,
        0,
      );
      savedWay.set(way);
      isWritingBack.set(1);
    }).elseWhen(reply.valid, () => isWritingBack.set(0));
    updated.forEach((entry, each) => when(finishesProbe.and(duplicates.mustGo[each]), () => entry.valid.set(0)));

    const transferred = mux(isWritingBack, lineOf(select(savedWay, entries)), line);
    const transfer = wholeLine(geometry, transferred, {
      flush: state.is('flushBelow'),
      write: isWritingBack,
      data: words,
    });
    const below = askBelow(isWritingBack.or(state.is('fill', 'flushBelow')), transfer, reply);
    const response = streamOf(state.is('respond'), answer(current, error, words, position));
    request.ready.set(state.is('idle').or(response.fire()));

    // A scalar write that hits has one crossing line to look for. Anything else has them all.
    const probesOne = current.vector.or(isMiss).not();
    const probeAt = wire({ valid: bit, index: fields.index });
    probeAt.set(0);
    nextSet.set(set);
    const turnToCrossingLine = () => {
      current.column.set(current.column.not());
      nextSet.set(setFor({ ...line, index: position }));
    };
    when(isLookingUp.and(needsNoProbe.not()), () => {
      isMiss.set(hit.valid.not());
      when(current.vector.or(hit.valid), () =>
        probeAt.set({ valid: 1, index: mux(current.vector, 0, position) }),
      ).otherwise(() => {
        turnToCrossingLine();
        state.set('tryCrossing');
      });
    });
    when(state.is('tryCrossing').and(hit.valid.not()), () => {
      current.column.set(current.column.not());
      probeAt.set({ valid: 1, index: 0 });
    });
    when(finishesProbe, () => {
      when(kind !== 'diff' || probesOne.or(probed.all()), () => {
        nextSet.set(setFor(line));
        state.set('serve');
      }).otherwise(() => probeAt.set({ valid: 1, index: probed.addWrap(1) }));
    });
    when(probeAt.valid, () => {
      probed.set(probeAt.index);
      nextSet.set(setFor({ ...line, index: probeAt.index }));
      state.set('probe');
    });
    when(serves, () => {
      state.set('fill');
      when(savesVictim, () => state.set('serve')).elseWhen(completes, () => state.set('respond'));
    });
    when(isFilled, () => state.set('serve'));
    when(isIn('flush').and(dirty.valid.not()), () => {
      if (sets > 1) nextSet.set(set.addWrap(1));
      when(set.all(), () => state.set('flushBelow'));
    });
    when(state.is('flushBelow').and(reply.valid), () => state.set('respond'));
    when(response.fire(), () => state.set('idle'));
    when(request.fire(), () => {
      const { flush, vector, column } = request.data;
      const accepted = { ...request.data, column: column.and(hasColumns) };
      const isIllegal = isOutside(geometry, request.data).or(vector.and(column).and(flush.not()).and(!hasColumns));
      current.set(accepted);
      error.set(isIllegal);
      nextSet.set(mux(flush, 0, setFor(lineThrough(geometry, accepted).line)));
      state.set('lookUp');
      when(flush, () => state.set('flush')).elseWhen(isIllegal, () => state.set('respond'));
    });

    const counters = totals({
      requests: isLookingUp,
      hits: isLookingUp.and(hit.valid).or(hitsCrossing),
      fills: isFilled,
      writebacks: saves,
      // The crossing line's set is one of those that a miss goes on to probe, so it counts once.
      extraProbes: kind === 'diff' ? finishesProbe.or(hitsCrossing) : 0,
      dupCleans: hasColumns ? savesDuplicate.and(duplicates.first.mustGo.not()) : 0,
      dupEvicts: hasColumns ? popCount(mux(finishesProbe, toBits(duplicates.mustGo), 0)) : 0,
    });
    return { response, below, counters };
  });
}
