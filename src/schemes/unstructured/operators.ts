// The reconstruction of `meshEno`, on a bare array.
import { SharpwaveError } from '../../core/errors.js';
import { oneOf, optionsOf, parseOptions } from '../../core/options.js';
import { padded } from '../../grids/triangles/faces.js';
import type { TriangleMesh } from '../../grids/triangles/mesh.js';
import { meshSchema } from '../../grids/triangles/regularity.js';
import { selectKernels } from '../../kernels/backend.js';
import { FACTORIALS, powersOf } from '../../kernels/mesh-polynomials-plan.js';
import { valuesSchema } from '../shock-capturing/operators.js';
import type { MeshStencilOptions } from './mesh-eno.js';
import { meshStencilShape, stencilRuleOf } from './mesh-eno.js';
import { describeStarved, edgePlaces } from './polynomials.js';
import { stencilTables } from './stencil-tables.js';

/** Options of `meshDerivatives`. */
export interface MeshDerivativesOptions extends MeshStencilOptions {
  mesh: TriangleMesh;
  /** By default the data are means over the triangles. `'points'` are values at the centroids. */
  data?: 'means' | 'points';
}

const OWNER = 'meshDerivatives';

const schema = optionsOf({ ...meshStencilShape, mesh: meshSchema, data: oneOf('means', 'points').default('means') });

/** The value and the derivatives below the order at each centroid. They are named `u`, `ux`, `uy`, `uxx` and so on. */
export function meshDerivatives(
  values: ArrayLike<number>,
  options: MeshDerivativesOptions,
): Record<string, Float64Array> {
  const { length } = parseOptions(OWNER, valuesSchema, values);
  const { mesh, data, ...given } = parseOptions(OWNER, schema, options);
  if (length !== mesh.size) {
    const cause = `${OWNER}: the mesh has ${mesh.size} triangles, but there are ${length} values`;
    throw new SharpwaveError('INVALID_OPTION', `${cause}. Give one value for each.`);
  }
  const [{ kernels }, planeLength] = [selectKernels(), padded(length)];
  const request = { ...stencilRuleOf(OWNER, given), data, planeLength };
  const { tables, starved } = stencilTables(mesh, mesh.triangulation.twins, request, kernels);
  if (starved.length > 0) {
    const cause = describeStarved(mesh, starved, given.order);
    throw new SharpwaveError(
      'INCOMPATIBLE',
      `${OWNER}: ${cause}. Lower the order, or put more triangles across that part.`,
    );
  }
  const powers = powersOf(request.degree, false);
  const [stored, series] = [1, powers.length].map((planes) => kernels.allocate(planes * planeLength));
  const { points, offsets } = mesh.order;
  points.forEach((cell, offset) => (stored[offset] = values[cell]));
  kernels
    .meshPolynomials({
      ...{ ...request, ...tables, cells: length, fields: 1, places: edgePlaces(request.degree), tracePlaneLength: 1 },
      ...{
        law: 'tabulated',
        gamma: 0,
        velocity: [0, 0],
        positivity: false,
        hasTime: false,
        frame: 'none',
        isShared: false,
      },
    })
    .fit(stored, series);
  return Object.fromEntries(
    powers.map(([a, b], term) => {
      const factor = term === 0 ? 1 : FACTORIALS[term - 1];
      const at = (area: number, cell: number): number =>
        (factor * series[term * planeLength + offsets[cell]]) / Math.sqrt(area) ** (a + b);
      return [`u${'x'.repeat(a)}${'y'.repeat(b)}`, mesh.volumes().map(at)];
    }),
  );
}
