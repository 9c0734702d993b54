export {
  differentiate,
  reconstruct,
  type DifferentiateOptions,
  type ReconstructOptions,
} from './schemes/shock-capturing/operators.js';
export { interpolate, type InterpolateOptions } from './schemes/shock-capturing/interpolate.js';
export { staggeredDerivative, type StaggeredDerivativeOptions } from './schemes/compact/operators.js';
export {
  convolve,
  kernelDerivative,
  type ConvolveOptions,
  type KernelDerivativeOptions,
} from './schemes/convolution/operators.js';
export { oneSidedGradient, type OneSidedGradientOptions } from './schemes/hamilton-jacobi/operators.js';
export { signedDistance, type SignedDistanceOptions } from './schemes/hamilton-jacobi/signed-distance.js';
export { matchMoments, type MatchMomentsOptions } from './schemes/local-grids/operators.js';
export { shift, type ShiftOptions } from './schemes/semi-lagrangian/operators.js';
export { meshDerivatives, type MeshDerivativesOptions } from './schemes/unstructured/operators.js';
export { faceValues, type FaceValuesOptions } from './schemes/pade/operators.js';
export { steadyResidual, type SteadyResidualOptions } from './schemes/residual-based/analysis.js';
export { yukawaSum, type ScatteredPoints, type YukawaSum, type YukawaSumOptions } from './schemes/maxwell/operators.js';
export { cellDerivatives, type CellDerivativesOptions } from './schemes/deconvolution/operators.js';
