// Every scheme, and what it can do. Whatever a row does not claim is refused, so a new scheme is safe by default.
import type { ModelPhysics } from '../equations/equation.js';
import { centralPade, enoPade, linearUpwind } from './compact/eno-pade.js';
import { kernelBased } from './convolution/kernel-based.js';
import { deconvolutionEno } from './deconvolution/deconvolution-eno.js';
import { hjEno, hjWeno } from './hamilton-jacobi/schemes.js';
import { localVelocityGrids } from './local-grids/local-velocity-grids.js';
import { boundaryIntegral } from './maxwell/boundary-integral.js';
import { padeFiniteVolume } from './pade/pade-finite-volume.js';
import { residualBased } from './residual-based/residual-based.js';
import type { Scheme } from './scheme.js';
import {
  fourierShift,
  pointwiseWeno,
  semiLagrangianWeno,
  slidingAverage,
  trigonometricWeno,
} from './semi-lagrangian/schemes.js';
import { backwardTracing } from './semi-lagrangian/tracing.js';
import { unsplitWeno } from './semi-lagrangian/unsplit.js';
import { convexEno } from './shock-capturing/convex-eno.js';
import { eno } from './shock-capturing/eno.js';
import { finiteVolumeEno, firstOrder, muscl } from './shock-capturing/finite-volume.js';
import { fct, laxWendroff, tvd } from './shock-capturing/tvd.js';
import { weno } from './shock-capturing/weno.js';
import { linesTranspose } from './transpose/lines-transpose.js';
import { maximumPrinciple } from './unstructured/maximum-principle.js';
import { meshEno } from './unstructured/mesh-eno.js';

export type Law = ModelPhysics['law'];

export interface Abilities {
  /** What it solves on a grid of lines. */
  readonly laws?: readonly Law[];
  /** What it solves on triangles. */
  readonly meshLaws?: readonly Law[];
  readonly isScalarOnly?: boolean;
  readonly takesStretchedAxes?: boolean;
  readonly takesEmbeddedDomains?: boolean;
  /** What it refuses when it binds, with a reason of its own. No error suggests it for these. */
  readonly refuses?: readonly (Law | `stretched ${Law}` | 'viscous' | 'curvilinear')[];
  /** How it reaches the cells of other ranks: through ghost cells alone, or by shifting lines. */
  readonly distribution?: 'ghosts' | 'shifts';
  /** Completes "… is not distributed: ". */
  readonly whyNotDistributed?: string;
}

interface Registration extends Abilities {
  /** Checks its own options. */
  readonly create: (options: never) => Scheme;
}

const ADVECTION = ['advection', 'variable-advection'] as const;
const DIFFUSION = ['heat', 'convection-diffusion'] as const;
const FLUX_LAWS = [...ADVECTION, 'burgers', 'euler', 'tabulated'] as const;
const MESH_SCALARS = [...ADVECTION, 'burgers', 'incompressible', 'tabulated'] as const;
const MESH_LAWS = [...MESH_SCALARS, 'euler'] as const;

export const WHOLE_LINES = 'it couples all the cells of a line';
const faceFluxes = { laws: [...FLUX_LAWS, 'shallow-water'], takesStretchedAxes: true } as const;
const localFluxes = { ...faceFluxes, distribution: 'ghosts' } as const;
const oneStepFluxes = { ...localFluxes, refuses: ['viscous', 'curvilinear'] } as const;
const compactFluxes = {
  ...faceFluxes,
  refuses: ['curvilinear', 'shallow-water'],
  whyNotDistributed: WHOLE_LINES,
} as const;
const straightAxes = { refuses: ['curvilinear'] } as const;
const lineShifts = {
  ...straightAxes,
  laws: [...ADVECTION, 'vlasov', 'bgk', 'relaxation'],
  distribution: 'shifts',
} as const;
const slopes = {
  ...straightAxes,
  laws: ['hamilton-jacobi'],
  takesStretchedAxes: true,
  distribution: 'ghosts',
} as const;

/** Under each scheme's name, in the order in which errors suggest them. */
const REGISTRY: Readonly<Record<string, Registration>> = {
  weno: { create: weno, ...localFluxes },
  eno: { create: eno, ...localFluxes },
  meshEno: { create: meshEno, meshLaws: MESH_LAWS },
  convexEno: { create: convexEno, ...localFluxes },
  muscl: { create: muscl, ...localFluxes },
  finiteVolumeEno: { create: finiteVolumeEno, ...localFluxes },
  firstOrder: { create: firstOrder, ...localFluxes, meshLaws: MESH_LAWS },
  maximumPrinciple: { create: maximumPrinciple, meshLaws: MESH_SCALARS, isScalarOnly: true },
  tvd: { create: tvd, ...localFluxes },
  laxWendroff: { create: laxWendroff, ...oneStepFluxes },
  fct: { create: fct, ...oneStepFluxes },
  enoPade: { create: enoPade, ...compactFluxes },
  centralPade: { create: centralPade, ...compactFluxes },
  linearUpwind: { create: linearUpwind, ...localFluxes },
  semiLagrangianWeno: { create: semiLagrangianWeno, ...lineShifts },
  slidingAverage: { create: slidingAverage, ...lineShifts },
  trigonometricWeno: { create: trigonometricWeno, ...lineShifts },
  pointwiseWeno: { create: pointwiseWeno, ...lineShifts },
  fourierShift: { create: fourierShift, ...straightAxes, laws: lineShifts.laws, whyNotDistributed: WHOLE_LINES },
  linesTranspose: {
    create: linesTranspose,
    ...straightAxes,
    laws: [...ADVECTION, 'vlasov'],
    whyNotDistributed: WHOLE_LINES,
  },
  backwardTracing: {
    create: backwardTracing,
    ...straightAxes,
    laws: ADVECTION,
    whyNotDistributed: 'a characteristic may start in any block',
  },
  unsplitWeno: {
    create: unsplitWeno,
    laws: ['vlasov'],
    whyNotDistributed: 'it reads across phase space without ghost cells',
  },
  localVelocityGrids: {
    create: localVelocityGrids,
    laws: ['bgk'],
    whyNotDistributed: 'its cells differ in length, and halos have one size',
  },
  hjWeno: { create: hjWeno, ...slopes },
  hjEno: { create: hjEno, ...slopes },
  kernelBased: {
    create: kernelBased,
    ...straightAxes,
    laws: [...ADVECTION, ...DIFFUSION, 'wave', 'hamilton-jacobi'],
    takesStretchedAxes: true,
    takesEmbeddedDomains: true,
    whyNotDistributed: WHOLE_LINES,
  },
  padeFiniteVolume: {
    create: padeFiniteVolume,
    refuses: ['curvilinear', 'stretched heat', 'stretched convection-diffusion', 'stretched korteweg-de-vries'],
    laws: [...ADVECTION, ...DIFFUSION, 'burgers', 'korteweg-de-vries'],
    takesStretchedAxes: true,
    whyNotDistributed: WHOLE_LINES,
  },
  residualBased: {
    create: residualBased,
    laws: [...ADVECTION, ...DIFFUSION, 'directional-diffusion', 'burgers', 'euler'],
    takesStretchedAxes: true,
    whyNotDistributed: 'it has ghost cells of its own, and its solver couples all the cells of a line',
  },
  deconvolutionEno: {
    create: deconvolutionEno,
    laws: FLUX_LAWS,
    refuses: ['viscous', 'curvilinear'],
    distribution: 'ghosts',
  },
  boundaryIntegral: {
    create: boundaryIntegral,
    ...straightAxes,
    laws: ['wave', 'maxwell'],
    takesEmbeddedDomains: true,
    whyNotDistributed: 'it couples all the points of the domain',
  },
};

export const schemes = Object.fromEntries(Object.entries(REGISTRY).map(([name, { create }]) => [name, create]));

export function abilitiesOf({ name }: Scheme): Abilities {
  return Object.hasOwn(REGISTRY, name) ? REGISTRY[name] : {};
}

export function schemesThat(suit: (abilities: Abilities) => boolean | undefined): string[] {
  return Object.keys(REGISTRY).filter((name) => suit(REGISTRY[name]));
}
