import type { Design } from '../design.js';
import { dynamicSkewEntry } from './dynamic-skew/entry.js';

export const memoryEntries: readonly Design[] = [dynamicSkewEntry];
