import type { BandedSolver, BandShape, GridLines, LineSystems } from './banded-plan.js';
import type { BoundedSlopes, BoundedSlopesPlan } from './bounded-slopes-plan.js';
import type { Collider, CollisionPlan } from './collision-plan.js';
import type { ConvolutionPlan, ConvolutionSweep } from './convolution-plan.js';
import type { FaceLoop, FaceLoopPlan } from './face-loop-plan.js';
import type { FluxPlan, FluxSweep } from './flux-plan.js';
import type { HamiltonianPlan, HamiltonianSweep } from './hamiltonian-plan.js';
import type { LocalWork } from './local-grid-plan.js';
import type { MeshPolynomials, MeshPolynomialsPlan } from './mesh-polynomials-plan.js';
import type { BlockLines, BlockLinesPlan, ResidualPlan, ResidualSweep } from './residual-plan.js';
import type { RowProgram, RowProgramPlan } from './row-program-plan.js';
import type { Lattice, LatticeSums, Shifter, ShiftPlan } from './shift-plan.js';
import type { TransposePlan, TransposeStep } from './transpose-plan.js';
import type { ViscousPlan, ViscousSweep } from './viscous-plan.js';
import type { TreeSum } from './treecode-plan.js';

export const SIMD_TARGETS = ['baseline', 'avx2', 'avx512'] as const;
export type SimdTarget = (typeof SIMD_TARGETS)[number];

/** What runs the numerics. */
export interface BackendInfo {
  readonly backend: 'native' | 'reference';
  /** The instruction set of the native kernels; `'none'` on the reference backend. */
  readonly simd: SimdTarget | 'none';
  /** The most threads that a sweep uses. Small grids use fewer. */
  readonly threads: number;
}

/** The numerical work that has both a native and a pure-TypeScript implementation. */
export interface Kernels {
  readonly info: BackendInfo;
  /** Zeros, placed where the kernels run fastest. */
  allocate(length: number): Float64Array;
  fluxSweep(plan: FluxPlan): FluxSweep;
  faceLoop(plan: FaceLoopPlan): FaceLoop;
  viscousSweep(plan: ViscousPlan): ViscousSweep;
  boundedSlopes(plan: BoundedSlopesPlan): BoundedSlopes;
  meshPolynomials(plan: MeshPolynomialsPlan): MeshPolynomials;
  hamiltonianSweep(plan: HamiltonianPlan): HamiltonianSweep;
  convolutionSweep(plan: ConvolutionPlan): ConvolutionSweep;
  workOnLocalGrids(work: LocalWork): void;
  sumOverTree(sum: TreeSum): void;
  transposeStep(plan: TransposePlan): TransposeStep;
  residualSweep(plan: ResidualPlan): ResidualSweep;
  blockLines(plan: BlockLinesPlan): BlockLines;
  rowProgram(plan: RowProgramPlan): RowProgram;
  shifter(plan: ShiftPlan): Shifter;
  latticeSums(lattice: Lattice): LatticeSums;
  collider(plan: CollisionPlan): Collider;
  bandedSolver(shape: BandShape): BandedSolver;
  lineSystems(lines: GridLines, shape: BandShape): LineSystems;
}
