import { circuit, statistics, uint } from 'gatewright';
import { simulate } from 'gatewright/sim';
import { expect, test } from 'vitest';

test('a hierarchy of a billion nodes is refused without being spelt out', () => {
  let level = circuit('Leaf', { a: uint(8) }, ({ a }) => ({ y: a.not() }));
  for (let depth = 0; depth < 30; depth++) {
    const inner = level;
    level = circuit(`Level${depth}`, { a: uint(8) }, ({ a }) => inner({ a: inner({ a }).y }));
  }
  for (const use of [simulate, statistics])
    expect(() => use(level)).toThrow('Level18 has more than 2000000 nodes, which is the limit.');
});
