// Which schemes solve which equations. A scheme checks the finer points itself, when it binds.
import { SharpwaveError } from '../core/errors.js';
import type { Equation, Model, ModelPhysics } from '../equations/equation.js';
import { isEmbedded } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import type { Physics } from '../kernels/flux-plan.js';
import type { Scheme } from './scheme.js';
import { SCALAR_SOLVERS } from './shock-capturing/scalar-riemann.js';

const FLUX_SCHEMES = [
  'weno',
  'eno',
  'convexEno',
  'muscl',
  'finiteVolumeEno',
  'firstOrder',
  'tvd',
  'laxWendroff',
  'fct',
  'enoPade',
  'centralPade',
  'linearUpwind',
];

const LINE_TRANSPORTS = ['semiLagrangianWeno', 'slidingAverage', 'trigonometricWeno', 'pointwiseWeno', 'fourierShift'];
const ADVECTION_SCHEMES = [
  ...FLUX_SCHEMES,
  ...LINE_TRANSPORTS,
  'linesTranspose',
  'backwardTracing',
  'residualBased',
  'kernelBased',
  'padeFiniteVolume',
  'deconvolutionEno',
];

const SCALAR_MESH_SCHEMES = ['meshEno', 'firstOrder', 'maximumPrinciple'];

const SCHEMES_BY_LAW: Record<ModelPhysics['law'], readonly string[]> = {
  incompressible: [],
  euler: [...FLUX_SCHEMES, 'residualBased', 'deconvolutionEno'],
  vlasov: [...LINE_TRANSPORTS, 'linesTranspose', 'unsplitWeno'],
  bgk: [...LINE_TRANSPORTS, 'localVelocityGrids'],
  relaxation: LINE_TRANSPORTS,
  advection: ADVECTION_SCHEMES,
  'variable-advection': ADVECTION_SCHEMES,
  heat: ['kernelBased', 'padeFiniteVolume', 'residualBased'],
  'convection-diffusion': ['kernelBased', 'padeFiniteVolume', 'residualBased'],
  'directional-diffusion': ['residualBased'],
  wave: ['kernelBased', 'boundaryIntegral'],
  maxwell: ['boundaryIntegral'],
  burgers: [...FLUX_SCHEMES, 'padeFiniteVolume', 'residualBased', 'deconvolutionEno'],
  'korteweg-de-vries': ['padeFiniteVolume'],
  'shallow-water': FLUX_SCHEMES,
  tabulated: [...FLUX_SCHEMES, 'deconvolutionEno'],
  'hamilton-jacobi': ['hjWeno', 'hjEno', 'kernelBased'],
};

export function checkAxes({ name, isKinetic = false }: Equation, grid: Grid): void {
  if (isKinetic === (grid.space !== grid)) return;
  const [cause, axes] = isKinetic
    ? ['no velocity axes', 'x, v or x, y, vx, vy']
    : ['velocity axes', 'x, y and z alone'];
  throw new SharpwaveError(
    'INCOMPATIBLE',
    `The grid has ${cause}, which does not suit ${name}(). Give it the axes ${axes}.`,
  );
}

/** Any other scheme is taken to assume an even spacing. */
const STRETCHED_SCHEMES: readonly string[] = [
  ...FLUX_SCHEMES,
  'padeFiniteVolume',
  'hjWeno',
  'hjEno',
  'kernelBased',
  'residualBased',
];

export function checkSpacing(scheme: Scheme, grid: Grid, { physics }: Model): void {
  if (grid.kind !== 'stretched' || STRETCHED_SCHEMES.includes(scheme.name)) return;
  const others = SCHEMES_BY_LAW[physics.law].filter((name) => STRETCHED_SCHEMES.includes(name));
  const remedy = `Leave the map out${others.length > 0 ? `, or use ${others.map((name) => `${name}()`).join(', ')}` : ''}.`;
  throw new SharpwaveError('INCOMPATIBLE', `The scheme ${scheme.name}() cannot run on stretched axes. ${remedy}`);
}

export function checkEmbedding(scheme: Scheme, equation: Equation, grid: Grid, { physics }: Model): void {
  if (!isEmbedded(grid)) return;
  const names = SCHEMES_BY_LAW[physics.law].filter((name) => name === 'kernelBased' || name === 'boundaryIntegral');
  if (names.length === 0) {
    const cause = `No scheme solves ${equation.name}() on an embedded domain`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Fit the domain with curvilinearGrid().`);
  }
  if (names.some((name) => name === scheme.name)) return;
  const cause = `The scheme ${scheme.name}() cannot run on an embedded domain`;
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. Leave the scheme out, or use ${names[0]}().`);
}

/** The schemes that run on triangles, for each law that has any. */
const MESH_SCHEMES: Partial<Record<ModelPhysics['law'], readonly string[]>> = {
  euler: ['meshEno', 'firstOrder'],
  advection: SCALAR_MESH_SCHEMES,
  'variable-advection': SCALAR_MESH_SCHEMES,
  burgers: SCALAR_MESH_SCHEMES,
  incompressible: SCALAR_MESH_SCHEMES,
  tabulated: SCALAR_MESH_SCHEMES,
};

export function checkMesh(scheme: Scheme, equation: Equation, grid: Grid, { physics, transport, fields }: Model): void {
  if (grid.kind !== 'triangles') {
    if (physics.law !== 'incompressible' && scheme.name !== 'maximumPrinciple' && scheme.name !== 'meshEno') return;
    const { name } = physics.law === 'incompressible' ? equation : scheme;
    const cause = `${name}() runs only on triangles`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Make the grid with triangleMesh() or readMesh().`);
  }
  const suits = (name: string): boolean => fields.length === 1 || name !== 'maximumPrinciple';
  const names = transport ? undefined : MESH_SCHEMES[physics.law]?.filter(suits);
  if (!names) {
    const remedy = 'Use grid() or curvilinearGrid(), or solve advection(), burgers(), euler() or a conservationLaw().';
    throw new SharpwaveError('INCOMPATIBLE', `No scheme solves ${equation.name}() on a triangle mesh. ${remedy}`);
  }
  if (physics.law === 'tabulated' && SCALAR_SOLVERS.some((solver) => solver === scheme.options.flux)) {
    const cause = `${scheme.description}: on a triangle mesh ${equation.name}() cannot take that flux`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Choose from: llf, lf.`);
  }
  if (names.includes(scheme.name)) return;
  const remedy = `Leave the scheme out, or use ${names.map((name) => `${name}()`).join(', ')}.`;
  const cause = `The scheme ${scheme.name}() cannot solve ${equation.name}() on a triangle mesh`;
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. ${remedy}`);
}

export function checkSuitable(scheme: Scheme, equation: Equation, { physics }: Model): void {
  const names = SCHEMES_BY_LAW[physics.law];
  if (names.includes(scheme.name)) return;
  const remedy = `Leave the scheme out, or use ${names.map((name) => `${name}()`).join(', ')}.`;
  throw new SharpwaveError('INCOMPATIBLE', `The scheme ${scheme.name}() cannot solve ${equation.name}(). ${remedy}`);
}

/** The physics of a model that passed {@link checkSuitable} for a scheme of face fluxes. */
export function fluxPhysics({ physics }: Model): Physics {
  return physics as Physics;
}
