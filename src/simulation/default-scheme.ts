import type { Model } from '../equations/equation.js';
import { isEmbedded } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import { kernelBased } from '../schemes/convolution/kernel-based.js';
import { hjWeno } from '../schemes/hamilton-jacobi/schemes.js';
import { boundaryIntegral } from '../schemes/maxwell/boundary-integral.js';
import { padeFiniteVolume } from '../schemes/pade/pade-finite-volume.js';
import { residualBased } from '../schemes/residual-based/residual-based.js';
import type { Scheme } from '../schemes/scheme.js';
import { semiLagrangianWeno } from '../schemes/semi-lagrangian/schemes.js';
import { weno } from '../schemes/shock-capturing/weno.js';
import { maximumPrinciple } from '../schemes/unstructured/maximum-principle.js';
import { meshEno } from '../schemes/unstructured/mesh-eno.js';

/** The scheme of a problem that names none. */
export function defaultScheme({ physics }: Model, grid: Grid): Scheme {
  if (physics.law === 'maxwell') return boundaryIntegral();
  if (isEmbedded(grid)) return kernelBased();
  if (grid.kind === 'triangles') return physics.law === 'incompressible' ? maximumPrinciple() : meshEno();
  switch (physics.law) {
    case 'heat':
    case 'convection-diffusion':
    case 'wave':
      return kernelBased();
    case 'directional-diffusion':
      return residualBased();
    case 'hamilton-jacobi':
      return hjWeno();
    case 'bgk':
    case 'relaxation':
    case 'vlasov':
      return semiLagrangianWeno();
    case 'korteweg-de-vries':
      return padeFiniteVolume({ order: 8 });
    default:
      return weno();
  }
}
