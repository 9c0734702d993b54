import * as sw from 'sharpwave';
import { expect, test } from 'vitest';

import { abilitiesOf, schemes } from '../../dist/schemes/registry.js';

test.each(Object.keys(schemes))('%s is exported, and registered under its own name', (name) => {
  const scheme = schemes[name]({});
  expect(scheme.name).toBe(name);
  expect(sw[name]({}).description).toBe(scheme.description);
  const { laws, meshLaws, distribution, whyNotDistributed } = abilitiesOf(scheme);
  expect((laws ?? meshLaws).length).toBeGreaterThan(0);
  // A scheme for boxes is either distributed or says why not.
  if (laws) expect(distribution === undefined).toBe(whyNotDistributed !== undefined);
});
