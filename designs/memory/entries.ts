import type { Design } from '../design.js';
import { dynamicSkewEntry } from './dynamic-skew/entry.js';
import { logicalSkewEntry } from './logical-skew/entry.js';
import { mdaCacheEntry } from './mda-cache/entry.js';
import { multiprocessorStreamEntry } from './multiprocessor-stream/entry.js';
import { outOfOrderStrideEntry } from './out-of-order-stride/entry.js';
import { rectangularMemoryEntry } from './rectangular-memory/entry.js';
import { samsEntry } from './sams/entry.js';
import { videoMemoryEntry } from './video-memory/entry.js';
import { xorSynthesisEntry } from './xor-synthesis/entry.js';

export const memoryEntries: readonly Design[] = [
  dynamicSkewEntry,
  logicalSkewEntry,
  outOfOrderStrideEntry,
  multiprocessorStreamEntry,
  samsEntry,
  xorSynthesisEntry,
  rectangularMemoryEntry,
  videoMemoryEntry,
  mdaCacheEntry,
];
