// Value change dumps, written as they happen so that their length costs no memory.
import { memberOf, type Scalar } from '../dsl/backend.js';
import type { Code, Trace, TraceHeader, TraceSink } from '../sim/trace.js';
import { AsciiBuffer, packed } from './ascii-buffer.js';

/** The short code that stands for a variable: a number in base 94, in printable ASCII. */
function shortCode(index: number): string {
  return String.fromCharCode(33 + (index % 94)) + (index >= 94 ? shortCode(Math.floor(index / 94) - 1) : '');
}

interface Variable {
  readonly path: readonly string[];
  readonly type: 'wire' | 'string';
  readonly width: number;
  readonly code: string;
}

function definitions(scope: string, variables: readonly Variable[]): string[] {
  const inner = new Map<string, Variable[]>();
  const lines = [`$scope module ${scope} $end`];
  for (const variable of variables) {
    const {
      path: [name, ...rest],
      type,
      width,
      code,
    } = variable;
    if (rest.length === 0)
      lines.push(`$var ${type} ${width} ${code} ${name}${width > 1 ? ` [${width - 1}:0]` : ''} $end`);
    else if (!inner.get(name)?.push({ ...variable, path: rest })) inner.set(name, [{ ...variable, path: rest }]);
  }
  return [...lines, ...[...inner].flatMap(([name, members]) => definitions(name, members)), '$upscope $end'];
}

/** How a variable's line ends: its short code and a newline, ready to be stored at once. */
function lineEnd(text: string): { end: number; endLength: number } {
  return { end: packed(text), endLength: text.length };
}

const [ZERO, VECTOR, TIME, NEWLINE] = [...'0b#\n'].map((letter) => letter.charCodeAt(0));

class VcdWriter implements TraceSink {
  private readonly out: AsciiBuffer;
  private time = -1;
  private clocks: { half: number; next: number; level: number; end: number; endLength: number }[] = [];
  private signals: { shape: Scalar; width: number; nameCode: string | undefined; end: number; endLength: number }[] =
    [];

  constructor(write: (chunk: string) => void) {
    this.out = new AsciiBuffer(write);
  }

  begin({ circuit, clocks, signals }: TraceHeader): void {
    const variables: Variable[] = [];
    const add = (name: string, type: Variable['type'], width: number) => {
      const code = shortCode(variables.length);
      variables.push({ path: name.split('.'), type, width, code });
      return code;
    };
    this.clocks = clocks.map(({ name, period }) => ({
      half: period / 2,
      next: 0,
      level: 0,
      ...lineEnd(`${add(name, 'wire', 1)}\n`),
    }));
    this.signals = signals.map(({ name, shape }) => {
      const { width } = shape;
      const end = lineEnd(`${width > 1 ? ' ' : ''}${add(name, 'wire', width)}\n`);
      return { shape, width, nameCode: shape.kind === 'enum' ? add(`${name}$name`, 'string', 1) : undefined, ...end };
    });
    this.out.putText(
      [
        '$version Gatewright $end',
        '$timescale 1ps $end',
        ...definitions(circuit, variables),
        '$enddefinitions $end\n',
      ].join('\n'),
    );
  }

  /** Writes every clock edge on the way. */
  private advanceTo(time: number): void {
    const { out, clocks } = this;
    while (this.time < time) {
      let next = time;
      for (const clock of clocks) next = Math.min(next, clock.next);
      out.flushIfFull();
      out.putCharacter(TIME);
      out.putDecimal((this.time = next));
      out.putCharacter(NEWLINE);
      for (const clock of clocks) {
        if (clock.next !== next) continue;
        out.putCharacter(ZERO + (clock.level ^= 1));
        out.putPacked(clock.end, clock.endLength);
        clock.next += clock.half;
      }
    }
  }

  change(time: number, signal: number, value: Code): void {
    if (time > this.time) this.advanceTo(time);
    const { out } = this;
    const { shape, width, nameCode, end, endLength } = this.signals[signal];
    out.flushIfFull();
    if (width > 1) out.putCharacter(VECTOR);
    if (typeof value !== 'number') out.putText(value.toString(2));
    else {
      if (width > 32) out.putBinary(value / 2 ** 32, width - 32);
      out.putBinary(value, Math.min(width, 32));
    }
    out.putPacked(end, endLength);
    if (nameCode) out.putText(`s${memberOf(shape, BigInt(value)) ?? value} ${nameCode}\n`);
  }

  end(time: number): void {
    // Viewers stop at the last time in the file, so the last values need a length to be seen.
    this.advanceTo(time + this.clocks[0].half);
    this.out.flush();
  }
}

/** For `simulate(circuit, { traceTo })`: hands `write` the VCD in chunks while the simulation runs. */
export function vcdStream(write: (chunk: string) => void): TraceSink {
  return new VcdWriter(write);
}

/** A recorded trace as a VCD, with a scope for each instance. */
export function toVcd(trace: Trace): string {
  const chunks: string[] = [];
  const sink = vcdStream((chunk) => chunks.push(chunk));
  sink.begin(trace);
  const changes = trace.signals.flatMap(({ times, codes }, signal) =>
    times.map((time, index) => ({ time, signal, code: codes[index] })),
  );
  for (const { time, signal, code } of changes.sort((a, b) => a.time - b.time)) sink.change(time, signal, code);
  sink.end(trace.end);
  return chunks.join('');
}
