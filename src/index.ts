export type { ConvergeOptions, Convergence, ConvergenceRow } from './batch/converge.js';
export { converge, plotResolution, sweep, type PlotResolutionOptions } from './batch/studies.js';
export type { SweepOptions, SweepSummary } from './batch/sweep.js';
export type { SweepResult } from './batch/sweep-results.js';
export {
  dirichlet,
  neumann,
  piecewise,
  type Boundary,
  type BoundaryCondition,
  type BoundaryDataOptions,
} from './boundaries/conditions.js';
export {
  boundaryFunction,
  farField,
  subsonicInflow,
  subsonicOutflow,
  type SubsonicInflowOptions,
} from './boundaries/responsive.js';
export { silverMueller } from './boundaries/silver-mueller.js';
export { diffuseWall, type DiffuseWallOptions } from './boundaries/diffuse-wall.js';
export {
  adiabaticWall,
  isothermalWall,
  type AdiabaticWallOptions,
  type IsothermalWallOptions,
} from './boundaries/no-slip.js';
export { SharpwaveError, type ErrorCode } from './core/errors.js';
export type { Point } from './core/point.js';
export { bgk, type BgkField, type BgkOptions } from './equations/bgk.js';
export { conservationLaw, type ConservationLawOptions, type Eigenvectors } from './equations/conservation-law.js';
export type { Equation, PointValues } from './equations/equation.js';
export { euler, type EulerOptions, type GasField } from './equations/euler.js';
export { hamiltonJacobi, type HamiltonJacobiOptions } from './equations/hamilton-jacobi.js';
export {
  hamiltonians,
  type Hamiltonian,
  type LinearHamiltonianOptions,
  type NormalMotionOptions,
} from './equations/hamiltonians.js';
export {
  navierStokes,
  type NavierStokesOptions,
  type SutherlandLaw,
  type ViscousGasField,
} from './equations/navier-stokes.js';
export { maxwell, type MaxwellField, type MaxwellOptions } from './equations/maxwell.js';
export { kortewegDeVries } from './equations/korteweg-de-vries.js';
export { nozzleFlow, type NozzleFlow, type NozzleFlowOptions } from './equations/nozzle.js';
export { broadwell, twoVelocity, xinJin, type RelaxationOptions, type XinJinOptions } from './equations/relaxation.js';
export { exactRiemann, type GasState, type ExactRiemannOptions } from './equations/riemann.js';
export { advection, burgers, type AdvectionOptions } from './equations/scalar.js';
export {
  convectionDiffusion,
  heat,
  wave,
  type ConvectionDiffusionOptions,
  type HeatOptions,
  type WaveField,
  type WaveOptions,
} from './equations/second-order.js';
export { shallowWater, type ShallowWaterOptions, type WaterField } from './equations/shallow-water.js';
export {
  grid,
  type AxisOptions,
  type CartesianGrid,
  type GridOptions,
  type StretchedAxisOptions,
  type StretchedGrid,
} from './grids/cartesian.js';
export { airfoil, naca, type Airfoil, type AirfoilOptions } from './grids/airfoil.js';
export { cMesh, type CMeshOptions } from './grids/c-mesh.js';
export {
  curvilinearGrid,
  type CurvilinearGrid,
  type MappedGridOptions,
  type NodeGridOptions,
} from './grids/curvilinear.js';
export { incompressibleTransport, type IncompressibleTransportOptions } from './equations/incompressible.js';
export { vlasovPoisson, type VlasovField, type VlasovPoissonOptions } from './equations/vlasov.js';
export { embeddedGrid, type EmbeddedGridOptions } from './grids/embedded.js';
export { triangleMesh, type ArrayMeshOptions, type RectangleMeshOptions } from './grids/triangles/generate.js';
export type { TriangleMesh } from './grids/triangles/mesh.js';
export type { Grid } from './grids/grid.js';
export { contourLines, type ContourLine, type ContourLinesOptions } from './io/contour-lines.js';
export { writeCsv } from './io/csv/write-csv.js';
export { fieldMode } from './io/field-mode.js';
export { readAirfoil, readPlot3d } from './io/geometry/read-geometry.js';
export type { WriteOptions } from './io/field-selection.js';
export { writeVtk } from './io/vtk.js';
export { readCsv, type CsvData, type ReadCsvOptions } from './io/csv/read-csv.js';
export { readMesh } from './io/mesh/read-mesh.js';
export { readSnapshot, type Snapshot } from './io/snapshot/read-snapshot.js';
export type { Solution } from './io/solution.js';
export { backendInfo, type BackendOptions } from './kernels/backend.js';
export type { BackendInfo } from './kernels/kernels.js';
export { fitDamping, type Damping, type FitDampingOptions } from './math/damping.js';
export type { ErrorNorms } from './math/norms.js';
export { centralPade, enoPade, linearUpwind, type EnoPadeOptions } from './schemes/compact/eno-pade.js';
export { kernelBased, type KernelBasedOptions } from './schemes/convolution/kernel-based.js';
export { hjEno, hjWeno, type HjEnoOptions, type HjWenoOptions } from './schemes/hamilton-jacobi/schemes.js';
export { boundaryIntegral, type BoundaryIntegralOptions } from './schemes/maxwell/boundary-integral.js';
export { localVelocityGrids, type LocalVelocityGridsOptions } from './schemes/local-grids/local-velocity-grids.js';
export { padeAnalysis, type PadeAnalysis } from './schemes/pade/analysis.js';
export type { PadeFiniteVolumeOptions } from './schemes/pade/method.js';
export { padeFiniteVolume } from './schemes/pade/pade-finite-volume.js';
export { irregularTriangles } from './grids/triangles/regularity.js';
export { meshEno, type MeshEnoOptions } from './schemes/unstructured/mesh-eno.js';
export { maximumPrinciple, type MaximumPrincipleOptions } from './schemes/unstructured/maximum-principle.js';
export { residualAmplification, type ResidualAmplificationOptions } from './schemes/residual-based/analysis.js';
export { lineRelaxation, type LineRelaxationOptions } from './schemes/residual-based/line-relaxation.js';
export { residualBased, type ResidualBasedOptions } from './schemes/residual-based/residual-based.js';
export type { Scheme, Source } from './schemes/scheme.js';
export {
  fourierShift,
  pointwiseWeno,
  semiLagrangianWeno,
  slidingAverage,
  trigonometricWeno,
  type PointwiseWenoOptions,
  type SemiLagrangianWenoOptions,
  type SlidingAverageOptions,
  type TrigonometricWenoOptions,
} from './schemes/semi-lagrangian/schemes.js';
export { backwardTracing, type BackwardTracingOptions } from './schemes/semi-lagrangian/tracing.js';
export { unsplitWeno, type UnsplitWenoOptions } from './schemes/semi-lagrangian/unsplit.js';
export { linesTranspose, type LinesTransposeOptions } from './schemes/transpose/lines-transpose.js';
export { convexEno, type ConvexEnoOptions } from './schemes/shock-capturing/convex-eno.js';
export { eno, type EnoOptions } from './schemes/shock-capturing/eno.js';
export {
  finiteVolumeEno,
  firstOrder,
  muscl,
  type FiniteVolumeEnoOptions,
  type FirstOrderOptions,
  type MusclOptions,
} from './schemes/shock-capturing/finite-volume.js';
export type { Limiter } from './schemes/shock-capturing/limiter.js';
export {
  fct,
  laxWendroff,
  tvd,
  type FctOptions,
  type LaxWendroffOptions,
  type TvdOptions,
} from './schemes/shock-capturing/tvd.js';
export { weno, type WenoOptions } from './schemes/shock-capturing/weno.js';
export { airfoilFlow, type AirfoilFlowOptions } from './problems/viscous-flows.js';
export type { Forces, Surface } from './simulation/surface.js';
export type { Observer, Timing } from './simulation/observer.js';
export type { FreeStream, Problem, SteadyLimits } from './simulation/problem.js';
export {
  recordCsv,
  recordHistory,
  recordProbes,
  recordSnapshots,
  recordVtk,
  type RecordFieldsOptions,
  type RecordOptions,
  type RecordProbesOptions,
  type RecordSnapshotsOptions,
} from './simulation/recorders.js';
export { reinitialise, type ReinitialiseOptions } from './simulation/reinitialise.js';
export type { RunOptions } from './simulation/run-loop.js';
export {
  createSimulation,
  type RunSummary,
  type Simulation,
  type SimulationOptions,
  type Status,
} from './simulation/simulation.js';
export { interpolated } from './simulation/stored-data.js';
export type { RunToSteadyOptions, SteadySummary } from './simulation/steady.js';
export { rungeKutta, tvdRk4, type RungeKuttaOptions } from './steppers/runge-kutta.js';
export { exponential } from './steppers/exponential.js';
export { bdf2, type Bdf2Options } from './steppers/bdf2.js';
export { linearisedImplicit, type LinearisedImplicitOptions } from './steppers/linearised-implicit.js';
export {
  relaxationBdf,
  relaxationDirk,
  type RelaxationBdfOptions,
  type RelaxationDirkOptions,
} from './steppers/relaxation.js';
export {
  relaxationStability,
  type RelaxationStability,
  type RelaxationStabilityOptions,
} from './steppers/relaxation-stability.js';
export { thetaMethod, type ThetaMethodOptions } from './steppers/theta-method.js';
export { splitting, type SplittingOptions } from './steppers/splitting.js';
export { sspRk1, sspRk2, sspRk3, sspRk4 } from './steppers/ssp.js';
export type { Stepper } from './steppers/stepper.js';
export type {
  AnimateOptions,
  PlotConvergenceOptions,
  PlotHistoryOptions,
  PlotOptions,
  PlotReport,
} from './io/plot/options.js';
export { animate, plot, plotConvergence, plotHistory } from './io/plot/plot.js';
export { deconvolutionEno, type DeconvolutionEnoOptions } from './schemes/deconvolution/deconvolution-eno.js';
