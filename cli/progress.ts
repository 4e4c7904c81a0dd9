// One line of progress on a terminal. Logs and pipes get none.
import { Worker } from 'node:worker_threads';

/** Who may draw the line. */
const [HIDDEN, SHOWN, DRAWING] = [0, 1, 2];
const CLEAR = '\r\x1b[K';

// A simulation does not yield, so the seconds are counted on another thread. It is text, because a worker cannot load
// this package's own files when they run from TypeScript source.
const CLOCK = `
const { writeSync } = require('node:fs');
const { state, start } = require('node:worker_threads').workerData;
setInterval(() => {
  if (Atomics.compareExchange(state, 0, ${SHOWN}, ${DRAWING}) !== ${SHOWN}) return;
  try {
    writeSync(2, '\\r' + String(Math.round((Date.now() - start) / 1000)).padStart(4) + ' s');
  } finally {
    Atomics.store(state, 0, ${SHOWN});
  }
}, 1000);`;

const state = new Int32Array(new SharedArrayBuffer(4));
let start: number | undefined;

/** Takes the line from the clock, and says whether it was shown. */
function takeLine(): boolean {
  for (;;) {
    const before = Atomics.compareExchange(state, 0, SHOWN, HIDDEN);
    if (before !== DRAWING) return before === SHOWN;
  }
}

/** Shows the step after the seconds so far, in place of the last one. */
export function progress(step: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  if (start === undefined) {
    start = Date.now();
    // Without the clock the steps are still shown.
    new Worker(CLOCK, { eval: true, workerData: { state, start }, execArgv: [] }).on('error', () => {}).unref();
  }
  takeLine();
  const line = `${String(Math.round((Date.now() - start) / 1000)).padStart(4)} s  ${step.replace(/\p{Cc}/gu, ' ')}`;
  process.stderr.write(CLEAR + line.slice(0, (process.stderr.columns || 80) - 1));
  Atomics.store(state, 0, SHOWN);
}

/** Clears the line, before anything else is printed. */
export function endProgress(): void {
  if (takeLine()) process.stderr.write(CLEAR);
}
