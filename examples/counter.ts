import { bit, circuit, reg, uint, when } from 'gatewright';

export const counter = circuit('Counter', { enable: bit }, ({ enable }) => {
  /** Cycles seen with `enable` high. */
  const count = reg(uint(8), { reset: 0 });
  when(enable, () => count.set(count.addWrap(1)));
  return { count, full: count.eq(255) };
});
