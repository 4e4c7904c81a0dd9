// Reading and writing the user's files.
import {
  accessSync,
  closeSync,
  constants,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { GatewrightError } from '../dsl/index.js';

const MAX_INPUT_BYTES = 64 * 2 ** 20;

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

function attempt<T>(action: string, path: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new GatewrightError(`cannot ${action} ${path}: ${REASONS[code] ?? message}.`);
  }
}

export function readInput(path: string): Buffer {
  return attempt('read', path, () => {
    if (statSync(path).size > MAX_INPUT_BYTES)
      throw new GatewrightError(`${path} is larger than the limit of ${MAX_INPUT_BYTES / 2 ** 20} MiB.`);
    return readFileSync(path);
  });
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => attempt('use', path, () => statSync(path, { throwIfNoEntry: false })));
  return first?.isFile() === true && first.ino === second?.ino && first.dev === second.dev;
}

/** A result on its way to a file, which it replaces only on `commit`; or, without a path, to standard output. */
export class Output {
  private descriptor: number | undefined;
  private readonly move: { from: string; to: string; mode: number | undefined } | undefined;

  /** Fails at once if the file cannot be written, but creates nothing yet, so that interrupted work leaves no trace. */
  constructor(private readonly path: string | undefined) {
    if (path === undefined) return;
    const existing = attempt('write', path, () => statSync(path, { throwIfNoEntry: false }));
    if (existing?.isDirectory()) throw new GatewrightError(`cannot write ${path}: ${REASONS.EISDIR}.`);
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) return;
    const to = existing ? realpathSync(path) : path;
    for (const place of existing ? [to, dirname(to)] : [dirname(to)])
      attempt('write', path, () => accessSync(place, constants.W_OK));
    const from = join(dirname(to), `.${basename(to).slice(0, 100)}.${process.pid}.part`);
    this.move = { from, to, mode: existing?.mode };
    process.on('exit', () => rmSync(from, { force: true }));
  }

  readonly write = (text: string): void => {
    const { path, move } = this;
    if (path === undefined) process.stdout.write(text);
    else
      attempt('write', path, () =>
        writeFileSync((this.descriptor ??= openSync(move?.from ?? path, 'w', move?.mode)), text),
      );
  };

  commit(text = ''): void {
    const { move, path = '' } = this;
    this.write(text);
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    if (move) attempt('write', path, () => renameSync(move.from, move.to));
  }
}
