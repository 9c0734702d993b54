// An equation as the kernel of the residual-based scheme takes it.
import type { Model } from '../../equations/equation.js';
import type { ResidualPlan } from '../../kernels/residual-plan.js';

export type ResidualPhysics = Omit<ResidualPlan, 'layout' | 'speedFloor' | 'upwindsEntropy'>;

const TURBULENT_PRANDTL = 0.9;

const INVISCID = {
  isViscous: false,
  isSutherland: false,
  gamma: 0,
  viscosity: 0,
  sutherland: 0,
  conduction: 0,
  eddyConduction: 0,
  diffusivities: [0, 0],
};

export function physicsOf({ physics, transport }: Model): ResidualPhysics {
  if (physics.law !== 'euler') {
    const even = 'diffusivity' in physics ? physics.diffusivity : 0;
    const [x, y = 0] = 'diffusivities' in physics ? physics.diffusivities : [even, even];
    const law = physics.law === 'burgers' ? 'burgers' : 'linear';
    return { ...INVISCID, law, isViscous: x + y > 0, diffusivities: [x, y] };
  }
  const { gamma } = physics;
  if (!transport) return { ...INVISCID, law: 'gas', gamma };
  const { viscosity, prandtl, gasConstant } = transport;
  const [conduction, eddyConduction] = [prandtl, TURBULENT_PRANDTL].map((number) => gamma / ((gamma - 1) * number));
  const viscous = { ...INVISCID, law: 'gas', gamma, isViscous: true, conduction, eddyConduction } as const;
  if (typeof viscosity === 'number') return { ...viscous, viscosity };
  const [heat, sutherland] = [gasConstant * viscosity.temperature, gasConstant * viscosity.sutherland];
  const scale = (viscosity.reference * (heat + sutherland)) / (heat * Math.sqrt(heat));
  return { ...viscous, isSutherland: true, viscosity: scale, sutherland };
}
