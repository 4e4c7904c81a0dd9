import type { Design } from './design.js';
import { fftEntries } from './fft/entries.js';
import { memoryEntries } from './memory/entries.js';
import { quaternionMultiplierEntry } from './quaternion/multiplier/entry.js';

/** Every design, with its options, workload and claims. */
export const catalogue: readonly Design[] = [...memoryEntries, ...fftEntries, quaternionMultiplierEntry];
