// Value change dumps, written as they happen so that their length costs no memory.
import { memberOf, type Scalar } from '../dsl/backend.js';
import type { Code, Trace, TraceHeader, TraceSink } from '../sim/trace.js';

const CHUNK_CHARACTERS = 1 << 16;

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

class VcdWriter implements TraceSink {
  private text = '';
  private time = -1;
  private clocks: { code: string; half: number; next: number }[] = [];
  private signals: { shape: Scalar; code: string; nameCode: string | undefined }[] = [];

  constructor(private readonly write: (chunk: string) => void) {}

  begin({ circuit, clocks, signals }: TraceHeader): void {
    const variables: Variable[] = [];
    const add = (name: string, type: Variable['type'], width: number) => {
      const code = shortCode(variables.length);
      variables.push({ path: name.split('.'), type, width, code });
      return code;
    };
    this.clocks = clocks.map(({ name, period }) => ({ code: add(name, 'wire', 1), half: period / 2, next: 0 }));
    this.signals = signals.map(({ name, shape }) => ({
      shape,
      code: add(name, 'wire', shape.width),
      nameCode: shape.kind === 'enum' ? add(`${name}$name`, 'string', 1) : undefined,
    }));
    this.text = [
      '$version Gatewright $end',
      '$timescale 1ps $end',
      ...definitions(circuit, variables),
      '$enddefinitions $end\n',
    ].join('\n');
  }

  /** Writes every clock edge on the way. */
  private advanceTo(time: number): void {
    while (this.time < time) {
      let next = time;
      for (const clock of this.clocks) next = Math.min(next, clock.next);
      this.text += `#${(this.time = next)}\n`;
      for (const clock of this.clocks) {
        if (clock.next !== next) continue;
        this.text += `${1 - ((next / clock.half) % 2)}${clock.code}\n`;
        clock.next += clock.half;
      }
      if (this.text.length >= CHUNK_CHARACTERS) this.flush();
    }
  }

  private flush(): void {
    this.write(this.text);
    this.text = '';
  }

  change(time: number, signal: number, value: Code): void {
    if (time > this.time) this.advanceTo(time);
    const { shape, code, nameCode } = this.signals[signal];
    this.text += shape.width === 1 ? `${value}${code}\n` : `b${value.toString(2)} ${code}\n`;
    if (nameCode) this.text += `s${memberOf(shape, BigInt(value)) ?? value} ${nameCode}\n`;
  }

  end(time: number): void {
    // Viewers stop at the last time in the file, so the last values need a length to be seen.
    this.advanceTo(time + this.clocks[0].half);
    this.flush();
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
