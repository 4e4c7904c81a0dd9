// Words from one clock to another, with a count of them on each side.
import { circuit, domain, inDomain, uint } from 'gatewright';
import { asyncFifo, counter, stream } from 'gatewright/lib';

const writer = domain('write');
const reader = domain('read', { reset: 'async', resetActive: 'low' });

export function twoClockFifo({ width = 8, depth = 4 } = {}) {
  return circuit(
    'TwoClockFifo',
    { push: stream(uint(width)) },
    ({ push }) => {
      const pop = asyncFifo(push, { from: writer, to: reader, depth });
      return {
        pop,
        pushed: inDomain(writer, () => counter(65536, { enable: push.fire() }).value),
        popped: inDomain(reader, () => counter(65536, { enable: pop.fire() }).value),
      };
    },
    { domain: writer },
  );
}
