import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

import { messageOf } from '../../core/errors.js';
import { packageRoot } from '../../core/package-root.js';
import type { Box } from '../../grids/layout.js';
import type { BandedSolver, BandShape, GridLines, LineSystems } from '../banded-plan.js';
import type { MeshPolynomials, MeshPolynomialsPlan } from '../mesh-polynomials-plan.js';
import type { BoundedSlopes, BoundedSlopesPlan } from '../bounded-slopes-plan.js';
import type { Collider, CollisionPlan } from '../collision-plan.js';
import type { ConvolutionPlan, ConvolutionSweep } from '../convolution-plan.js';
import type { FaceLoop, FaceLoopPlan } from '../face-loop-plan.js';
import type { FluxPlan } from '../flux-plan.js';
import type { HamiltonianPlan } from '../hamiltonian-plan.js';
import type { SimdTarget } from '../kernels.js';
import type { AddonHamiltonianSweep } from './hamiltonian-sweep.js';
import type { LocalWork } from '../local-grid-plan.js';
import type { BlockLines, BlockLinesPlan, ResidualPlan, ResidualSweep } from '../residual-plan.js';
import type { RowProgram, RowProgramPlan } from '../row-program-plan.js';
import type { Lattice, LatticeSums, ShiftPlan } from '../shift-plan.js';
import type { TransposePlan, TransposeStep } from '../transpose-plan.js';
import type { ViscousPlan, ViscousSweep } from '../viscous-plan.js';
import type { TreeSum } from '../treecode-plan.js';
import type { AddonShifter } from './shift.js';

/** `exchange` brings weight, dt, step, rate, speeds and ranges, and takes back the members of a survey in order. */
export interface AddonFluxSweep {
  stage(
    input: Float64Array,
    base: Float64Array,
    start: Float64Array,
    output: Float64Array,
    source: Float64Array | undefined,
    coefficients: Float64Array | undefined,
    exchange: Float64Array,
  ): void;
  faces(...args: [...Parameters<AddonFluxSweep['stage']>, axis: number]): void;
  survey(values: Float64Array, box: Box, exchange: Float64Array, metrics?: Float64Array): void;
}

/** What native/binding exports. */
export interface Addon {
  /** Those that this processor can run, slowest first. */
  readonly targets: readonly SimdTarget[];
  doublesToAlignment(array: Float64Array): number;
  preferHugePages(array: Float64Array): void;
  FluxSweep: new (plan: FluxPlan, simd: SimdTarget, threads: number) => AddonFluxSweep;
  FaceLoop: new (plan: FaceLoopPlan, simd: SimdTarget, threads: number) => FaceLoop;
  ViscousSweep: new (plan: ViscousPlan, simd: SimdTarget, threads: number) => ViscousSweep;
  MeshPolynomials: new (plan: MeshPolynomialsPlan, simd: SimdTarget, threads: number) => MeshPolynomials;
  BoundedSlopes: new (plan: BoundedSlopesPlan, simd: SimdTarget, threads: number) => BoundedSlopes;
  HamiltonianSweep: new (plan: HamiltonianPlan, simd: SimdTarget, threads: number) => AddonHamiltonianSweep;
  ConvolutionSweep: new (plan: ConvolutionPlan, simd: SimdTarget, threads: number) => ConvolutionSweep;
  workOnLocalGrids(simd: SimdTarget, threads: number, work: LocalWork, ...arrays: Float64Array[]): void;
  TransposeStep: new (plan: TransposePlan, simd: SimdTarget, threads: number) => TransposeStep;
  ResidualSweep: new (plan: ResidualPlan, simd: SimdTarget, threads: number) => ResidualSweep;
  BlockLines: new (plan: BlockLinesPlan, simd: SimdTarget, threads: number) => BlockLines;
  RowProgram: new (plan: RowProgramPlan, simd: SimdTarget, threads: number) => RowProgram;
  sumOverTree(simd: SimdTarget, threads: number, sum: TreeSum, ...arrays: Float64Array[]): void;
  Shifter: new (plan: ShiftPlan, simd: SimdTarget, threads: number) => AddonShifter;
  LatticeSums: new (lattice: Lattice, simd: SimdTarget, threads: number) => LatticeSums;
  Collider: new (plan: CollisionPlan, simd: SimdTarget, threads: number) => Collider;
  BandedSolver: new (shape: BandShape, simd: SimdTarget) => BandedSolver;
  LineSystems: new (lines: GridLines, shape: BandShape, simd: SimdTarget, threads: number) => LineSystems;
}

export type LoadResult = { addon: Addon } | { failure: string };

function load(): LoadResult {
  const platform = `${process.platform}-${process.arch}`;
  const path = join(packageRoot, 'prebuilds', platform, 'sharpwave.node');
  try {
    return { addon: createRequire(import.meta.url)(path) as Addon };
  } catch (error) {
    const cause = existsSync(path) ? `did not load (${messageOf(error)})` : 'are not built';
    const remedy = 'Install g++ or clang++, make and Python 3, then run `npm rebuild sharpwave`.';
    return { failure: `The native kernels for ${platform} ${cause}. ${remedy}` };
  }
}

let loaded: LoadResult | undefined;

export function loadAddon(): LoadResult {
  return (loaded ??= load());
}
