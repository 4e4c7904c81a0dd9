import { decode, elaborate, fieldAt, mapShape, type Path } from '../dsl/backend.js';
import { circuit, type Like, refuse, type Shape, shapeOf, type SignalOf, type ValueOf } from '../dsl/index.js';
import { simulate } from './simulator.js';

type Signals<Shapes> = Extract<{ -readonly [K in keyof Shapes]: SignalOf<Shapes[K]> }, unknown[]>;
type Values<Shapes> = Extract<{ -readonly [K in keyof Shapes]: Like<SignalOf<Shapes[K]>> }, unknown[]>;

/**
 * Turns a combinational function over signals into one over plain values. It is compiled once, so the result is cheap
 * to call many times. Values past 53 bits come back as bigints.
 */
export function evaluator<const Shapes extends readonly Shape[], Result extends object>(
  logic: (...signals: Signals<Shapes>) => Result,
  shapes: Shapes,
): (...values: Values<Shapes>) => ValueOf<Result> {
  let resultShape: unknown;
  const design = circuit('Evaluated', { argument: shapes as readonly Shape[] }, ({ argument }) => {
    const result = logic(...(argument as Signals<Shapes>));
    resultShape = shapeOf(result);
    return { result };
  });
  const { clocks, flat } = elaborate(design);
  if (clocks.length > 0)
    refuse('only combinational logic can be evaluated in one call.', 'Put it in a circuit, and simulate that.');
  const sim = simulate(design);
  const isNarrow =
    flat.ports.length > 0 && flat.ports.every(({ shape, direction }) => direction === 'input' || shape.width <= 53);
  const [inputs, outputs, bigOutputs] = [sim.inputs, sim.outputs, sim.bigOutputs] as unknown as Record<
    string,
    unknown
  >[];
  return (...values) => {
    if (shapes.length > 0) inputs.argument = values.slice(0, shapes.length);
    if (flat.checks.length > 0) sim.tick();
    if (isNarrow) return outputs.result as never;
    const { result } = bigOutputs;
    const codeAt = (path: Path, width: number) => BigInt.asUintN(width, fieldAt(result, path) as bigint);
    return mapShape(resultShape, (shape, path) => decode(shape, codeAt(path, shape.width)), true) as never;
  };
}

/** Evaluates a combinational function once: `evaluate((a, b) => a.add(b), [uint(8), uint(8)], [200, 100])` is 300. */
export function evaluate<const Shapes extends readonly Shape[], Result extends object>(
  logic: (...signals: Signals<Shapes>) => Result,
  shapes: Shapes,
  values: NoInfer<Values<Shapes>>,
): ValueOf<Result> {
  return evaluator(logic, shapes)(...(values as Values<Shapes>));
}
