// From options to a matrix for each array.
import { bitsFor, cat, select } from '../../../dsl/index.js';
import type { AddressMap } from '../../../lib/index.js';
import { type BitMatrix, xorMap } from '../../../lib/memory/gf2.js';
import { costOf, idealCost, type Problem, withBestLaneOrder } from './deficiency.js';
import type { Settings } from './options.js';
import { exactSearch, heuristic, withRestarts } from './search.js';

/** `impossible` is proved, and comes with the cheapest matrix. `notFound` leaves open whether a better one exists. */
export type Verdict = 'conflictFree' | 'impossible' | 'notFound';

export interface Plan extends Problem {
  readonly matrix: BitMatrix;
  readonly verdict: Verdict;
}

function search(problem: Problem, { method, searchBudget }: Settings) {
  if (method === 'heuristic') return { matrix: heuristic(problem), isFinished: false };
  return exactSearch(problem, method === 'exact' ? heuristic(problem) : withRestarts(problem), searchBudget);
}

/** The network whose limits bind the matrix: with a free lane order, only bank conflicts count. */
export function bindingNetwork({ network, laneOrder }: Pick<Settings, 'network' | 'laneOrder'>): Problem['network'] {
  return laneOrder === 'free' ? 'crossbar' : network;
}

export function plansFor(settings: Settings): Plan[] {
  const { network, laneOrder } = settings;
  return settings.arrays.map(({ patterns, matrix: given }) => {
    const problem = { network: bindingNetwork(settings), patterns };
    const { matrix, isFinished } = given ? { matrix: given, isFinished: false } : search(problem, settings);
    const failure = isFinished ? 'impossible' : 'notFound';
    return {
      network,
      matrix,
      patterns: laneOrder === 'free' ? patterns.map((each) => withBestLaneOrder(network, matrix, each)) : patterns,
      verdict: costOf(problem, matrix) === idealCost(problem) ? 'conflictFree' : failure,
    };
  });
}

/** One map over all the arrays. The array's number lies above the address, selects the matrix, and tops the row. */
export function arraysMap(matrices: readonly BitMatrix[], addressWidth: number): AddressMap {
  const maps = matrices.map((matrix) => xorMap({ matrix, addressWidth }));
  if (maps.length === 1) return maps[0];
  return {
    ...maps[0],
    addressWidth: addressWidth + bitsFor(maps.length),
    locate(address) {
      const array = address.shr(addressWidth);
      const places = maps.map((map) => map.locate(address.wrap(addressWidth)));
      const { bank, row } = select(array, places);
      return { bank, row: cat(array, row) };
    },
    contains: (address) => address.shr(addressWidth).le(maps.length - 1),
  };
}
