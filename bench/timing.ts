// How the benchmark measures.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROUNDS = 5;

/** CPU seconds of this process, its compiler threads included. */
export function cpuSeconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Runs the contenders in turn, once to warm up and then five times, and gives each one's median. */
export function interleavedMedians(...contenders: (() => number)[]): number[] {
  const rounds = Array.from({ length: ROUNDS + 1 }, () => contenders.map((run) => run())).slice(1);
  return contenders.map(
    (_, index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[Math.floor(ROUNDS / 2)],
  );
}

export function inFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'gatewright-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
