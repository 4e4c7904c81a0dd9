import fc from 'fast-check';
import { icarusTest, verilatorTest } from '../support/tools.js';
import { compareReplay } from './compare.js';

const { seed } = fc.readConfigureGlobal();

verilatorTest('random circuits agree with Verilator', () => compareReplay(8, 8, seed, { simulator: 'verilator' }));
icarusTest('random circuits agree with their synthesised netlist', () =>
  compareReplay(3, 3, seed, { afterSynthesis: 'generic' }),
);
