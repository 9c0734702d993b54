// The planes of the kernel that never change.
import { isNoSlipWall } from '../../boundaries/no-slip.js';
import { CELL, FACE, facePlanes, RESIDUAL_GHOSTS } from '../../kernels/residual-plan.js';
import type { Edge, VolumeMesh } from './mesh.js';
import type { ResidualPhysics } from './physics.js';

const isWall = ({ condition }: Edge): boolean =>
  condition === 'wall' || (typeof condition === 'object' && isNoSlipWall(condition));

/** 1 where a cell or ghost holds the solution itself, so that a correction may read it. */
function solutionMask({ layout, cells, edges }: VolumeMesh, { law, isViscous }: ResidualPhysics): Uint8Array {
  const mask = new Uint8Array(layout.planeLength);
  for (const cell of cells) mask[cell] = 1;
  for (const { cell, step, link, isNode, condition } of edges) {
    const isGiven = law !== 'gas' && !isViscous && typeof condition === 'object' && condition.name === 'dirichlet';
    for (let layer = 1; layer <= RESIDUAL_GHOSTS; layer++)
      mask[cell + layer * step] = link || isNode || isGiven ? mask[cell] : 0;
  }
  return mask;
}

export function writeMetrics(mesh: VolumeMesh, planes: Float64Array, physics: ResidualPhysics, theta: number): void {
  const { layout, steps, centres } = mesh;
  const set = (plane: number, at: number, value: number): void =>
    void (planes[plane * layout.planeLength + at] = value);
  const volumes = mesh.grid.volumes();
  mesh.cells.forEach((at, n) => set(CELL.volume, at, volumes[mesh.points[n]]));
  const mask = solutionMask(mesh, physics);

  for (let axis = 0; axis < layout.dimensions; axis++) {
    const [face, s, t] = [facePlanes(axis), steps[axis], steps[1 - axis]];
    mesh.forEach(RESIDUAL_GHOSTS, (at, i, j) => {
      const [along, beside] = axis === 0 ? [i, j] : [j, i];
      if (along < -1 || beside < -1 || beside > layout.cells[1 - axis]) return;
      const through = centres.map((values) => values[at] - values[at - s]);
      const sideways = centres.map((v, d) => (t === 0 ? d : v[at + t - s] + v[at + t] - (v[at - t - s] + v[at - t])));
      const determinant = through[0] * sideways[1] - through[1] * sideways[0];
      // Only ghosts in a corner can fall into line, and no flux reads their gradient.
      const scale = determinant === 0 ? 0 : 1 / determinant;
      mesh.faceVector(axis, at).forEach((part, d) => {
        set(face + FACE.normal + d, at, part);
        set(face + FACE.along + d, at, (1 - 2 * d) * scale * sideways[1 - d]);
        set(face + FACE.across + d, at, (2 * d - 1) * scale * through[1 - d]);
      });
      set(face + FACE.open, at, 1);
      set(face + FACE.inner, at, 1);
      if (along < 0 || along > layout.cells[axis]) return;
      // A boundary face is corrected like the next one, or a thin cell between them would feel the difference in pressure.
      const [before, after] = [along === 0 ? at : at - s, along === layout.cells[axis] ? at - s : at];
      set(
        face + FACE.thetaAcross,
        at,
        (theta / 6) * mask[after + t] * mask[after - t] * mask[before + t] * mask[before - t],
      );
      set(face + FACE.thetaAlong, at, (theta / 12) * mask[at + s] * mask[at - 2 * s]);
    });
  }
  for (const edge of mesh.edges) {
    const [face, at] = [facePlanes(edge.side.axis), edge.cell + Math.max(edge.step, 0)];
    if (isWall(edge)) set(face + FACE.open, at, 0);
    if (isWall(edge) || (!edge.link && !edge.isNode && (physics.law === 'gas' || physics.isViscous)))
      set(face + FACE.inner, at, 0);
  }
}
