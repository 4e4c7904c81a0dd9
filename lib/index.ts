// Reusable hardware, written in the public language.

// Structure
export { reduceTree, times } from './arrays.js';
export { delay, type DelayOptions, taps } from './delay.js';
export { rotateLanes, swapLanes } from './lanes.js';

// Bits and counters
export { barrelShift, digitsOf, fromGray, leadingZeros, oneHot, popCount, priorityEncode } from './bits.js';
export { reverseBits, rotateLeft, rotateRight, toGray, trailingZeros } from './bits.js';
export { type Counter, counter, lfsr, upDownCounter } from './counters.js';

// Signal processing
export { addOrSubtract, quantize, rescale, type RescaleOptions } from './fixed-point.js';
export { Complex, complex, rescaleComplex } from './complex.js';
export { twiddle, twiddleRom, type TwiddleRomOptions } from './twiddles.js';
export { radix2Butterfly, radix4Butterfly } from './butterflies.js';
export { distributedArithmetic, type DistributedArithmeticOptions } from './dsp/distributed-arithmetic.js';
export { complexMultiplier, type ComplexMultiplierOptions } from './dsp/complex-multiplier.js';
export { cordicLatency, cordicRotator, type CordicRotatorOptions } from './dsp/cordic.js';
export { binary32, BINARY32_LATENCY, binary32Adder, binary32Multiplier } from './dsp/binary32.js';
export { fromBinary32, toBinary32 } from './dsp/binary32.js';

// Streams
export { stream, streamOf, type Stream } from './streams/stream.js';
export { fifo, type FifoOptions } from './streams/buffers.js';
export { arbitrate, join, roundRobin } from './streams/routing.js';
export { convertWidth } from './streams/width.js';
export { type AxiStream, axiStream, fromAxi, toAxi } from './streams/axi.js';

// Clock crossings
export { asyncFifo, synchronize, type SynchronizeOptions, synchronizePulse } from './crossing.js';

// Banked memories
export { type AddressMap, interleaved, type Place } from './memory/address-map.js';
export { bankField, rotatedRows, type SkewMapOptions } from './memory/skew-maps.js';
export { type BankTiming, bufferedMemory } from './memory/buffered-banks.js';
export { bankedMemory, type BankedMemoryOptions } from './memory/banked-memory.js';
export { mirroredNetwork, network, type NetworkKind, type NetworkOptions, type Packet } from './memory/networks.js';
export { applyMatrix, type BitMatrix, rank, xorMap, xorProduct } from './memory/gf2.js';
