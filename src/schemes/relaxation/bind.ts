// Joins a transport to BGK or a relaxation system.
import type { BgkPhysics } from '../../equations/bgk.js';
import { isGasState } from '../../equations/bgk.js';
import type { RelaxationPhysics } from '../../equations/relaxation.js';
import { relaxationStepperOf } from '../../steppers/relaxation.js';
import type { Discretisation } from '../scheme.js';
import type { ShiftDomain } from '../semi-lagrangian/domain.js';
import type { Transport } from '../semi-lagrangian/transport.js';
import { GasSystem } from './gas-system.js';
import { gasView } from './gas-view.js';
import { RelaxationIntegrator } from './integrator.js';
import { WaveSystem } from './wave-system.js';

/** That of a gas is measured at the edge of the velocity box, which is far faster than its sound. */
const [GAS_CFL, WAVE_CFL] = [2, 0.5];

export function bindRelaxation(
  domain: ShiftDomain,
  physics: BgkPhysics | RelaxationPhysics,
  transport: Transport,
): Pick<Discretisation, 'stepper' | 'integrator' | 'defaultCfl' | 'spaceView' | 'spaceStates'> {
  const { context } = domain;
  const stepper = relaxationStepperOf(context.stepper);
  if (physics.law === 'relaxation') {
    const integrator = new RelaxationIntegrator(new WaveSystem(domain, physics, transport), stepper, context);
    return { stepper, integrator, defaultCfl: WAVE_CFL };
  }
  const gas = new GasSystem(domain, physics, transport);
  const integrator = new RelaxationIntegrator(gas, stepper, context);
  return {
    stepper,
    integrator,
    defaultCfl: GAS_CFL,
    spaceView: gasView(gas, () => integrator.state),
    spaceStates: { accepts: isGasState, write: (index, given) => gas.writeEquilibrium(integrator.state, index, given) },
  };
}
