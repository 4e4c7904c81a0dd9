import { expect, test } from 'vitest';

/** One test for each claim of a design, with long experiments sampled. A known shortfall must still be one. */
export function testClaims({ claims }) {
  for (const claim of claims) {
    test(`claim: ${claim.claim}`, async () => {
      const { measured, holds } = await claim.measure('sampled');
      expect(holds, `published ${claim.published}, measured ${measured}`).toBe(claim.shortfall === undefined);
    });
  }
}
