import { assert, assume, equals, refuse, when } from '../../dsl/index.js';
import { delay } from '../delay.js';
import type { Stream } from './stream.js';

export function checkProtocol<T extends object>({ valid, ready, data }: Stream<T>, kind: 'assert' | 'assume'): void {
  if (kind !== 'assert' && kind !== 'assume')
    refuse(`a stream is checked with 'assert' or 'assume', not ${String(kind)}.`);
  const state = kind === 'assert' ? assert : assume;
  const wasWaiting = delay(valid.and(ready.not()), 1, { reset: 0 });
  const offered = delay(data);
  when(wasWaiting, () => {
    state(valid, 'a stream dropped `valid` before its beat was taken');
    state(equals(data, offered), 'a stream changed `data` before its beat was taken');
  });
}
