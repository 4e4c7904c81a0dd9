// Assertions, cover points and prints: formal statements under `FORMAL`, `$display` in simulation, nothing in synthesis.
import { type Check, formatCode, isSigned, type Netlist, type PrintedValue } from '../../dsl/backend.js';
import { operand } from './expressions.js';
import type { Logic } from './logic.js';
import { edgeOf, isAsserted } from './state.js';
import { literal, stringLiteral } from './syntax.js';

const HEADLINES = { assert: 'assertion failed', assume: 'assumption broken', collision: 'memory collision' };

function formatOf({ node, shape, radix }: PrintedValue, logic: Logic): [format: string, argument?: string] {
  if (node.kind === 'const') return [formatCode(shape, node.value, radix)];
  const { text } = logic.of(node);
  if (radix !== 'natural') return [radix === 'hex' ? '%h' : '%b', `{${text}}`];
  if (shape.kind === 'fixed') return ['%f', `$signed(${text}) / (2.0 ** ${shape.fraction})`];
  if (shape.kind !== 'enum') return ['%0d', isSigned(shape) ? `$signed(${text})` : `{${text}}`];
  const longest = Math.max(...[...shape.codes.keys()].map((member) => member.length));
  const padded = (name: string) =>
    name.length < longest ? `{${literal(8 * (longest - name.length), 0n)}, "${name}"}` : `"${name}"`;
  const choices = [...shape.codes].map(
    ([member, code]) => `${text} == ${logic.constant(shape.width, code, shape)} ? ${padded(member)} : `,
  );
  return ['%0s', `${choices.join('')}${padded('?')}`];
}

function display({ kind, message }: Check, logic: Logic): string {
  const parts = message.map((part) =>
    typeof part === 'string' ? [part.replaceAll('%', '%%')] : formatOf(part, logic),
  );
  const text = parts.map(([format]) => format).join('');
  const line = kind === 'print' || kind === 'cover' ? text : `${HEADLINES[kind]} in %m${text && `: ${text}`}`;
  return `$display(${[stringLiteral(line), ...parts.flatMap(([, argument]) => argument ?? [])].join(', ')});`;
}

export function checkStatements(checks: readonly Check[], logic: Logic, { clocks }: Netlist): string[] {
  const formal: string[] = [];
  const simulated: string[] = [];
  for (const check of checks) {
    const { kind, domain } = check;
    const isClocked = clocks.includes(domain.clock);
    const fires = operand(logic.of(check.fires));
    const condition =
      isClocked && domain.reset
        ? `${isAsserted({ ...domain.reset, activeLow: !domain.reset.activeLow })} && ${fires}`
        : fires;
    if (kind === 'cover') formal.push(`always @* cover (${condition});`);
    else {
      if (kind !== 'print') formal.push(`always @* ${kind === 'assume' ? 'assume' : 'assert'} (!(${condition}));`);
      simulated.push(`always @${isClocked ? `(${edgeOf(domain)})` : '*'} if (${condition}) ${display(check, logic)}`);
    }
  }
  return checks.length === 0
    ? []
    : ['', '`ifdef FORMAL', ...formal, '`elsif SYNTHESIS', '`else', ...simulated, '`endif'];
}
