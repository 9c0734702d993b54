import { createSimulation, weno } from 'sharpwave';
import { catalogue } from 'sharpwave/problems';

import { atMost } from '../checks.js';

async function meanDensityError(problem, scheme) {
  const simulation = createSimulation({ ...problem, scheme: weno({ hybrid: scheme === 'hybrid' }) });
  await simulation.run();
  return simulation.errors().density.l1;
}

export default {
  source: 'Bounds for the default scheme',
  citation:
    'These are targets of this project, and not from a publication. ' +
    'Each is the smaller of the errors of two established WENO5 codes on the same problem.',
  tables: [
    {
      title: 'Shock tubes',
      setup:
        'The problems of the catalogue, with the default scheme or its hybrid, and the default stepper and CFL number.',
      inputs: ['scheme', 'problem', 'cells'],
      outputs: ['mean density error'],
      check: atMost(),
      rows: [
        ['default', 'sod', 200, '2.5e-3'],
        ['default', 'lax', 200, '9.8e-3', { quick: true }],
        ['hybrid', 'sod', 200, '2.5e-3'],
        ['hybrid', 'lax', 200, '9.8e-3'],
      ],
      run: ({ scheme, problem, cells }) => meanDensityError(catalogue.get(problem)({ cells }), scheme),
    },
    {
      title: 'Isentropic vortex',
      setup: 'The problem of the catalogue on a square grid, in equal steps to t = 2.',
      inputs: ['scheme', 'cells', 'steps'],
      outputs: ['mean density error'],
      check: atMost(),
      rows: [
        ['default', 128, 227, '9.6e-7'],
        ['hybrid', 128, 227, '9.6e-7'],
      ],
      run: ({ scheme, cells, steps }) =>
        meanDensityError({ ...catalogue.get('isentropic-vortex')({ cells }), dt: 2 / steps }, scheme),
    },
  ],
};
