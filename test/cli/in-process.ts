import { vi } from 'vitest';
import { runCommandLine } from '../../cli/program.js';

/** Runs the command line without the second that a new process takes. A string is split at its spaces. */
export async function command(line, ...more) {
  const printed = { stdout: '', stderr: '' };
  const capture = (name) =>
    vi.spyOn(process[name], 'write').mockImplementation((chunk, done) => {
      printed[name] += chunk;
      done?.();
      return true;
    });
  const spies = [
    capture('stdout'),
    capture('stderr'),
    vi.spyOn(console, 'error').mockImplementation((text) => (printed.stderr += `${text}\n`)),
  ];
  try {
    await runCommandLine([...line.split(' '), ...more]);
    return { status: process.exitCode ?? 0, ...printed };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}
