// Liu (1991): a scheme for scalars on triangles that keeps the range of the data.
import { SharpwaveError } from '../../core/errors.js';
import { oneOf, optionsOf, parseOptions } from '../../core/options.js';
import { part } from '../../core/part.js';
import type { MeshFaces } from '../../grids/triangles/faces.js';
import { padded } from '../../grids/triangles/faces.js';
import { fansOf } from '../../grids/triangles/fans.js';
import { cellOfEdge, nextEdge } from '../../grids/triangles/triangulation.js';
import type { BoundedSlopesPlan } from '../../kernels/bounded-slopes-plan.js';
import { GEOMETRY } from '../../kernels/bounded-slopes-plan.js';
import { sspRk2 } from '../../steppers/ssp.js';
import type { Scheme } from '../scheme.js';
import { chooseSolver } from '../shock-capturing/finite-volume.js';
import type { MeshContext } from './mesh-operator.js';
import { bindOnMesh, isOnMesh } from './mesh-operator.js';
import type { Reconstruction } from './reconstruction.js';

/** Options of `maximumPrinciple`. */
export interface MaximumPrincipleOptions {
  /** A monotone flux. By default `'godunov'`, which for advection is upwinding, and `'llf'` for a user's law. */
  flux?: 'godunov' | 'engquist-osher' | 'llf' | 'lf';
  /** By default `'bounded'`. That of Durlofsky, Engquist and Osher, `'original'`, overshoots. */
  limiter?: 'bounded' | 'original';
}

/** Three centroids count as collinear where the sine of their angle is below this. */
const LEAST_SINE = 1e-8;

/** Beyond a wall lies the cell's mirror image. Beyond any other boundary lies nothing, so a candidate cannot use it. */
function stencilsOf(
  { meshBoundary }: MeshContext,
  faces: MeshFaces,
): Pick<BoundedSlopesPlan, 'neighbours' | 'geometry'> {
  const { mesh, joins, ofEdge, normalX, normalY } = faces;
  const { x, y, corners, centroids } = mesh.triangulation;
  const { points, offsets } = mesh.order;
  const stride = padded(mesh.size);
  const [neighbours, geometry] = [new Int32Array(3 * stride), new Float64Array(GEOMETRY.planes * stride)];
  const walls = new Set(
    meshBoundary.patches.flatMap(({ condition, edges }) => (condition === 'wall' ? [...edges] : [])),
  );
  const toMidpoint = (edge: number, nodes: Float64Array, axis: number): number =>
    0.5 * (nodes[corners[edge]] + nodes[corners[nextEdge(edge)]]) - centroids[axis][cellOfEdge(edge)];
  const [awayX, awayY] = [new Float64Array(3), new Float64Array(3)];
  points.forEach((cell, offset) => {
    for (let k = 0, edge = 3 * cell; k < 3; k++, edge++) {
      const twin = joins.twins[edge];
      const face = ofEdge[edge];
      const midX = (geometry[(GEOMETRY.midpointX + k) * stride + offset] = toMidpoint(edge, x, 0));
      const midY = (geometry[(GEOMETRY.midpointY + k) * stride + offset] = toMidpoint(edge, y, 1));
      const toImage = twin < 0 && walls.has(edge) ? 2 * (midX * normalX[face] + midY * normalY[face]) : 0;
      // By way of the shared midpoint, which also crosses a periodic seam.
      awayX[k] = twin < 0 ? toImage * normalX[face] : midX - toMidpoint(twin, x, 0);
      awayY[k] = twin < 0 ? toImage * normalY[face] : midY - toMidpoint(twin, y, 1);
      neighbours[k * stride + offset] = twin < 0 ? offset : offsets[cellOfEdge(twin)];
    }
    for (let k = 0; k < 3; k++) {
      const a = (k + 1) % 3;
      const b = (k + 2) % 3;
      const cross = awayX[a] * awayY[b] - awayY[a] * awayX[b];
      const dot = awayX[a] * awayX[b] + awayY[a] * awayY[b];
      geometry[(GEOMETRY.neighbourX + k) * stride + offset] = awayX[k];
      geometry[(GEOMETRY.neighbourY + k) * stride + offset] = awayY[k];
      geometry[(GEOMETRY.inverse + k) * stride + offset] = Math.abs(cross) > LEAST_SINE * Math.abs(dot) ? 1 / cross : 0;
    }
  });
  return { neighbours, geometry };
}

function steepestPlanes(context: MeshContext, faces: MeshFaces, isBounded: boolean): Reconstruction {
  const { grid, kernels } = context;
  const stride = padded(grid.size);
  const slopes = kernels.boundedSlopes({
    cells: grid.size,
    isBounded,
    ...stencilsOf(context, faces),
    ...fansOf(faces),
  });
  const traces = kernels.allocate(3 * stride + grid.triangulation.rim.length);
  return {
    planeLength: traces.length,
    outerOffset: 3 * stride,
    offsetOf: (cell, edge) => edge * stride + cell,
    reconstruct({ values }) {
      slopes.reconstruct(values, traces);
      return traces;
    },
  };
}

const schema = optionsOf({
  flux: oneOf('godunov', 'engquist-osher', 'llf', 'lf').optional(),
  limiter: oneOf('bounded', 'original').default('bounded'),
}).default({});

/** For a scalar on triangles: the steepest linear reconstruction that makes no new extremum (Liu 1991). */
export function maximumPrinciple(options?: MaximumPrincipleOptions): Scheme {
  const resolved = parseOptions('maximumPrinciple', schema, options);
  return {
    ...part('scheme', 'maximumPrinciple', resolved),
    bind(context) {
      if (!isOnMesh(context)) throw new SharpwaveError('INCOMPATIBLE', 'maximumPrinciple: use a triangle mesh.');
      return bindOnMesh(context, {
        flux: chooseSolver('maximumPrinciple', context.model, resolved.flux),
        points: 1,
        reconstruction: (_, faces) => steepestPlanes(context, faces, resolved.limiter === 'bounded'),
        stepper: sspRk2(),
        // The step of section 3.3, and the one beyond which even advection may leave its bounds.
        ...{ defaultCfl: 1 / 6, courantLimit: 1 / 3 },
      });
    },
  };
}
