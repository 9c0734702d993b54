import { VECTOR_DOUBLES } from '../../grids/layout.js';
import type { Kernels, SimdTarget } from '../kernels.js';
import type { Addon } from './addon.js';
import { nativeFluxSweep } from './flux-sweep.js';
import { nativeHamiltonianSweep } from './hamiltonian-sweep.js';
import { arraysOfWork } from './local-grids.js';
import { nativeShifter } from './shift.js';

export function nativeKernels(addon: Addon, simd: SimdTarget, threads: number): Kernels {
  return {
    info: { backend: 'native', simd, threads },
    allocate(length) {
      const padded = new Float64Array(length + VECTOR_DOUBLES);
      addon.preferHugePages(padded);
      const start = addon.doublesToAlignment(padded);
      return padded.subarray(start, start + length);
    },
    fluxSweep: (plan) => nativeFluxSweep(new addon.FluxSweep(plan, simd, threads), plan.metrics),
    faceLoop: (plan) => new addon.FaceLoop(plan, simd, threads),
    viscousSweep: (plan) => new addon.ViscousSweep(plan, simd, threads),
    boundedSlopes: (plan) => new addon.BoundedSlopes(plan, simd, threads),
    meshPolynomials: (plan) => new addon.MeshPolynomials(plan, simd, threads),
    hamiltonianSweep: (plan) => nativeHamiltonianSweep(new addon.HamiltonianSweep(plan, simd, threads), plan.metrics),
    convolutionSweep: (plan) => new addon.ConvolutionSweep(plan, simd, threads),
    workOnLocalGrids: (work) => addon.workOnLocalGrids(simd, threads, work, ...arraysOfWork(work)),
    transposeStep: (plan) => new addon.TransposeStep(plan, simd, threads),
    residualSweep: (plan) => new addon.ResidualSweep(plan, simd, threads),
    blockLines: (plan) => new addon.BlockLines(plan, simd, threads),
    rowProgram: (plan) => new addon.RowProgram(plan, simd, threads),
    sumOverTree: (sum) =>
      addon.sumOverTree(simd, threads, sum, sum.clusters, sum.sources, sum.targets, sum.moments, sum.output),
    shifter: (plan) => nativeShifter(new addon.Shifter(plan, simd, threads)),
    latticeSums: (lattice) => new addon.LatticeSums(lattice, simd, threads),
    collider: (plan) => new addon.Collider(plan, simd, threads),
    bandedSolver: (shape) => new addon.BandedSolver(shape, simd),
    lineSystems: (lines, shape) => new addon.LineSystems(lines, shape, simd, threads),
  };
}
