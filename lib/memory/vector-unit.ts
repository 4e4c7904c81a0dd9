// The front end that the word-per-cycle memories share: it turns a vector command into one request per cycle.
import { type Bit, bit, reg, shapeOf, type SignalOf, type UInt, uint, when } from '../../dsl/index.js';
import { type Stream, stream, streamOf } from '../index.js';
import type { WordRequest, WordResponse } from './buffered-banks.js';

export interface VectorFormat {
  readonly addressWidth: number;
  readonly dataWidth: number;
  /** Bits in an element's index, so a vector has at most 2^tagWidth elements. */
  readonly tagWidth: number;
}

/** Element i is at `base + i * stride`, modulo the address range, so a stride may be read as two's complement. */
export function vectorInputs({ addressWidth, dataWidth, tagWidth }: VectorFormat) {
  return {
    command: stream({ base: uint(addressWidth), stride: uint(addressWidth), length: uint(tagWidth + 1), write: bit }),
    writeData: stream(uint(dataWidth)),
  };
}

export type VectorMemory = (requests: Stream<WordRequest<UInt> & { address: UInt }>) => {
  responses: Stream<WordResponse<UInt>>;
  bankBusy: Bit[];
};

/** Counts the cycles from a command's first accepted request to its last response, and those in which one is refused. */
export function portCounters(
  clear: Bit,
  { isBusy, isAccepted, isRefused }: { isBusy: Bit; isAccepted: Bit; isRefused: Bit },
) {
  const cycles = reg(uint(32), { reset: 0 });
  const refusedCycles = reg(uint(32), { reset: 0 });
  when(isBusy.and(isAccepted.or(cycles.any())), () => cycles.set(cycles.addWrap(1)));
  when(isRefused, () => refusedCycles.set(refusedCycles.addWrap(1)));
  when(clear, () => {
    cycles.set(0);
    refusedCycles.set(0);
  });
  return { cycles, refusedCycles };
}

/** Runs one command at a time against `memory`. It takes no command while `hold` is high. */
export function vectorUnit(
  { command, writeData }: SignalOf<ReturnType<typeof vectorInputs>>,
  memory: VectorMemory,
  hold: Bit | boolean = false,
) {
  const { base, stride, length, write } = command.data;
  const tagWidth = length.width - 1;
  const current = reg(shapeOf({ address: base, stride, length, write }));
  const issued = reg(length.shape, { reset: 0 });
  const unanswered = reg(length.shape, { reset: 0 });
  const hasCommand = reg(bit, { reset: 0 });
  const error = reg(bit, { reset: 0 });
  const busy = unanswered.any();

  const isIssuing = busy.and(issued.ne(current.length));
  const request = streamOf(isIssuing.and(writeData.valid.or(current.write.not())), {
    address: current.address,
    write: current.write,
    data: writeData.data,
    tag: issued.wrap(tagWidth),
  });
  const { responses, bankBusy } = memory(request);
  const isAccepted = request.fire();
  writeData.ready.set(isIssuing.and(current.write).and(request.ready));
  const readData = responses.filter(() => current.write.not()).map(({ tag, data }) => ({ index: tag, value: data }));

  when(isAccepted, () => {
    current.address.set(current.address.addWrap(current.stride));
    issued.set(issued.addWrap(1));
  });
  when(responses.fire(), () => unanswered.set(unanswered.subWrap(1)));
  command.ready.set(busy.or(hold).not());
  when(command.fire(), () => {
    const isTooLong = length.gt(2 ** tagWidth);
    current.set({ address: base, stride, length, write });
    issued.set(0);
    hasCommand.set(1);
    error.set(isTooLong);
    when(isTooLong.not(), () => unanswered.set(length));
  });

  const counters = portCounters(command.fire(), {
    isBusy: busy,
    isAccepted,
    isRefused: request.valid.and(request.ready.not()),
  });
  return { readData, busy, done: hasCommand.and(busy.not()), error, ...counters, bankBusy };
}
