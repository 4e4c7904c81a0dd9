import { describeShape, elaborate, fieldAt, mapShape, type Module, sameScalar, withFlip } from '../dsl/backend.js';
import { type AnyCircuit, assert, circuit, equals, refuse, type Shape, type Signal, wire } from '../dsl/index.js';
import { type Proof, type ProofOptions, prove } from './prove.js';

type Signals = Record<string, Signal>;

function checkSamePorts(first: Module, second: Module): void {
  for (const [one, other] of [
    [first, second],
    [second, first],
  ]) {
    for (const { name, direction, shape } of one.ports) {
      const twin = other.ports.find((port) => port.name === name);
      if (twin?.direction !== direction || !sameScalar(twin.shape, shape)) {
        refuse(
          `${one.name} has the ${direction} \`${name}\` (${describeShape(shape)}), and ${other.name} has no such port.`,
          'Only circuits with the same ports can be compared.',
        );
      }
    }
  }
}

/** Instantiates a circuit on inputs that go by port name, and returns its outputs the same way. */
function instantiateByName(design: AnyCircuit, inputs: Signals, name: string): Signals {
  const { inputShapes, ports } = elaborate(design).top;
  const given = mapShape(inputShapes, (shape, path) =>
    shape.flipped ? wire(shape as unknown as Shape) : inputs[path.join('_')],
  );
  const returned = (design as unknown as (inputs: unknown, options: object) => unknown)(given, { name });
  const outputs: Signals = {};
  for (const { name: port, direction, side, path } of ports) {
    const signal = fieldAt(side === 'inputs' ? given : returned, path) as Signal;
    if (direction === 'output') outputs[port] = signal;
    else if (side === 'outputs') signal.set(inputs[port]);
  }
  return outputs;
}

/**
 * Checks that two circuits with the same ports give the same outputs in every cycle, under the assumptions of both.
 * Their own assertions must hold too. A counterexample plays on either circuit.
 */
export async function proveEquivalent(
  first: AnyCircuit,
  second: AnyCircuit,
  options: ProofOptions = {},
): Promise<Proof> {
  const { top } = elaborate(first);
  checkSamePorts(top, elaborate(second).top);
  const inputShapes = Object.fromEntries(
    top.ports.filter((port) => port.direction === 'input').map(({ name, shape }) => [name, withFlip(shape, false)]),
  );
  const body = (inputs: object) => {
    const ours = instantiateByName(first, inputs as Signals, 'first');
    const theirs = instantiateByName(second, inputs as Signals, 'second');
    for (const [port, signal] of Object.entries(ours)) {
      assert(
        equals(signal, theirs[port]),
        `\`${port}\` is `,
        signal,
        ' in the first circuit and ',
        theirs[port],
        ' in the second',
      );
    }
  };
  return prove(
    circuit('Comparison', inputShapes as unknown as Record<string, Shape>, body, { domain: top.domain }),
    options,
  );
}
