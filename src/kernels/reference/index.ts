import type { Kernels } from '../kernels.js';
import { ReferenceBandedSolver } from './banded.js';
import { ReferenceBoundedSlopes } from './bounded-slopes.js';
import { ReferenceBlockLines } from './block-lines.js';
import { ReferenceResidualSweep } from './residual-sweep.js';
import { ReferenceRowProgram } from './row-program.js';
import { ReferenceCollider } from './collision.js';
import { ReferenceConvolutionSweep } from './convolution.js';
import { ReferenceTransposeStep } from './transpose.js';
import { ReferenceFaceLoop } from './face-loop.js';
import { ReferenceViscousSweep } from './viscous.js';
import { ReferenceFluxSweep } from './flux-sweep.js';
import { ReferenceHamiltonianSweep } from './hamiltonian-sweep.js';
import { ReferenceLineSystems } from './line-systems.js';
import { ReferenceMappedSweep } from './mapped-sweep.js';
import { ReferenceMeshPolynomials } from './mesh-polynomials.js';
import { ReferenceLineShifter } from './line-shift.js';
import { workOnLocalGrids } from './local-grids.js';
import { ReferenceLatticeSums } from './moments.js';
import { ReferencePlaneShifter } from './plane-shift.js';
import { sumOverTree } from './treecode.js';

/** The twins of native/kernels. They round in the same order, so the two backends give the same bits. */
export const referenceKernels: Kernels = {
  info: { backend: 'reference', simd: 'none', threads: 1 },
  allocate: (length) => new Float64Array(length),
  fluxSweep: (plan) => (plan.metrics ? new ReferenceMappedSweep(plan, plan.metrics) : new ReferenceFluxSweep(plan)),
  faceLoop: (plan) => new ReferenceFaceLoop(plan),
  viscousSweep: (plan) => new ReferenceViscousSweep(plan),
  boundedSlopes: (plan) => new ReferenceBoundedSlopes(plan),
  meshPolynomials: (plan) => new ReferenceMeshPolynomials(plan),
  hamiltonianSweep: (plan) => new ReferenceHamiltonianSweep(plan),
  convolutionSweep: (plan) => new ReferenceConvolutionSweep(plan),
  workOnLocalGrids,
  sumOverTree,
  transposeStep: (plan) => new ReferenceTransposeStep(plan),
  residualSweep: (plan) => new ReferenceResidualSweep(plan),
  blockLines: (plan) => new ReferenceBlockLines(plan),
  rowProgram: (plan) => new ReferenceRowProgram(plan),
  shifter: (plan) => (plan.axes.length === 1 ? new ReferenceLineShifter(plan) : new ReferencePlaneShifter(plan)),
  latticeSums: (lattice) => new ReferenceLatticeSums(lattice),
  collider: (plan) => new ReferenceCollider(plan),
  bandedSolver: (shape) => new ReferenceBandedSolver(shape),
  lineSystems: (lines, shape) => new ReferenceLineSystems(lines, shape),
};
