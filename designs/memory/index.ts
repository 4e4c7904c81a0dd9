// The parallel memories, and what can be learnt about any address map.
export { arrayLayout, bankLayout } from './analysis/layout.js';
export { proveMap } from './analysis/map-proof.js';
export { sweepStrides } from './analysis/sweep.js';
export { memoryFor } from './made-to-order/memory-for.js';

export { chooseScheme, dynamicSkew } from './dynamic-skew/core.js';
export type { DynamicSkewOptions } from './dynamic-skew/options.js';

export { logicalSkew } from './logical-skew/core.js';
export { logicalSkewScheme } from './logical-skew/driver.js';
export { logicalSkewMap } from './logical-skew/hash.js';
export { masksForFamily } from './logical-skew/masks.js';
export type { LogicalSkewOptions } from './logical-skew/options.js';

export { outOfOrderStride, outOfOrderStrideMap, strideWindow } from './out-of-order-stride/core.js';
export { outOfOrderStrideScheme } from './out-of-order-stride/driver.js';
export type { OutOfOrderStrideOptions } from './out-of-order-stride/options.js';

export { multiprocessorStream, multiprocessorStreamMap } from './multiprocessor-stream/core.js';
export { multiprocessorStreamScheme } from './multiprocessor-stream/driver.js';
export type { MultiprocessorStreamOptions } from './multiprocessor-stream/options.js';
export { streamOwnership } from './multiprocessor-stream/ownership.js';

export { sams } from './sams/core.js';
export { samsScheme } from './sams/driver.js';
export { samsMap } from './sams/map.js';
export type { SamsOptions } from './sams/options.js';

export { xorSynthesis } from './xor-synthesis/core.js';
export { xorSynthesisScheme } from './xor-synthesis/driver.js';
export type { XorSynthesisOptions } from './xor-synthesis/options.js';
export { xorPatterns } from './xor-synthesis/patterns.js';
export { xorSynthesisReport } from './xor-synthesis/report.js';

export { rectangularMemory } from './rectangular-memory/core.js';
export { linearBlockReader, linearMemory } from './rectangular-memory/linear.js';
export { rectangularMemoryMap } from './rectangular-memory/map.js';
export type { RectangularMemoryOptions } from './rectangular-memory/options.js';

export { videoMemory } from './video-memory/core.js';
export { videoMemoryMap } from './video-memory/map.js';
export { isConflictFree as isVideoAccessConflictFree, packVideoMode } from './video-memory/mode.js';
export type { VideoMemoryOptions } from './video-memory/options.js';

export { mdaCache } from './mda-cache/core.js';
export type { MdaCacheOptions } from './mda-cache/options.js';
export { transposeBuffer } from './mda-cache/tile-array.js';
