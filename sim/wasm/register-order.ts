// A register that is read after it has been overwritten needs a shadow copy. A good order leaves few such.
import { isState, type Node } from '../../dsl/backend.js';
import type { Register } from '../program.js';
import { Walk } from './walk.js';

/** Each register before those that it reads, as far as feedback allows. */
function readersFirst(registers: readonly Register[]): Register[] {
  const byNode = new Map(registers.map((register) => [register.node, register]));
  const sourcesOf = (node: Node) => {
    const register = byNode.get(node);
    return register ? [register.next, register.enable] : isState(node) ? [] : node.args;
  };
  return new Walk(sourcesOf, (node) => (node.kind === 'const' ? undefined : node))
    .from([...byNode.keys()])
    .flatMap((node) => byNode.get(node) ?? [])
    .reverse();
}

function countShadows(order: readonly Register[]): number {
  const [overwritten, shadowed] = [new Set<Node>(), new Set<Node>()];
  const walk = new Walk(
    (node: Node) => node.args,
    (node) => {
      if (overwritten.has(node)) shadowed.add(node);
      return node.kind === 'const' || isState(node) ? undefined : node;
    },
  );
  for (const { node, next, enable } of order) {
    walk.from([enable, next]);
    overwritten.add(node);
  }
  return shadowed.size;
}

/** In a tangle of feedback, the order in which the registers were declared can be the best, or its reverse. */
export function orderOfUpdates(registers: readonly Register[]): readonly Register[] {
  const orders = [readersFirst(registers), registers, registers.toReversed()];
  const counts = orders.map(countShadows);
  return orders[counts.indexOf(Math.min(...counts))];
}
