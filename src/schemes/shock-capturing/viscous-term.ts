import { Corners } from '../../boundaries/corners.js';
import { periodicAxes } from '../../boundaries/sides.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Team } from '../../core/team.js';
import type { GasTransport } from '../../equations/navier-stokes.js';
import type { Layout } from '../../grids/layout.js';
import type { HaloExchange } from '../../grids/partition.js';
import { partitionOf, teamOf } from '../../grids/partition.js';
import type { State } from '../../grids/state.js';
import type { FaceFlux } from '../../kernels/face-flux.js';
import type { ViscousSweep } from '../../kernels/viscous-plan.js';
import { allocateState } from '../allocate.js';
import type { SchemeContext } from '../scheme.js';
import { spacingsOf, viscousMetrics } from './viscous-geometry.js';
import { ViscousWalls } from './viscous-walls.js';

/** How much faster the shortest wave decays under the fourth-order differences. */
const WIDE_STIFFNESS = (7 / 6) ** 2;

export function checkViscous({ stepper }: SchemeContext, faceFlux: FaceFlux): void {
  const refuse = (subject: string, remedy: string): never => {
    throw new SharpwaveError('INCOMPATIBLE', `${subject} cannot take the viscous terms of this scheme. Use ${remedy}.`);
  };
  if (stepper?.isImplicit) refuse(`The implicit stepper ${stepper.name}`, 'an explicit stepper such as sspRk3()');
  if (faceFlux.method === 'tvd' && faceFlux.isOneStep) refuse('A single step', 'weno(), eno(), muscl() or tvd()');
}

/** The divergence of a gas's stress and heat flux, which a stage takes as a source. */
export class ViscousTerm {
  private readonly sweep: ViscousSweep;
  private readonly walls: ViscousWalls;
  private readonly corners: Corners;
  private readonly exchangeCorners: HaloExchange | undefined;
  private readonly team: Team;
  private readonly metrics: Float64Array | undefined;
  private readonly primitives: Float64Array;
  private readonly fluxes: Float64Array;
  private readonly rates: Float64Array;
  /** The fastest diffusivity, of momentum or of heat, over the kinematic viscosity, with the stencil's own factor. */
  private readonly stiffness: number;

  constructor(
    context: SchemeContext,
    private readonly layout: Layout,
    gamma: number,
    { viscosity, prandtl, gasConstant }: GasTransport,
  ) {
    const { grid, sides, kernels, model } = context;
    const order = grid.kind !== 'curvilinear' && layout.ghosts >= 3 ? 4 : 2;
    const law =
      typeof viscosity === 'number'
        ? { scale: viscosity, sutherland: undefined }
        : {
            scale:
              (viscosity.reference * (1 + viscosity.sutherland / viscosity.temperature)) /
              Math.sqrt(viscosity.temperature),
            sutherland: viscosity.sutherland,
          };
    const inverseHeatCapacity = (gamma - 1) / gasConstant;
    const conductivity = gamma / (inverseHeatCapacity * prandtl);
    this.sweep = kernels.viscousSweep({
      layout,
      order,
      inverseHeatCapacity,
      conductivity,
      ...law,
      ...spacingsOf(context, order),
    });
    this.walls = new ViscousWalls(context, layout, order);
    this.corners = new Corners(layout, sides, order - 1);
    this.exchangeCorners = partitionOf(grid)?.haloOf(layout, periodicAxes(sides), true);
    this.team = teamOf(grid);
    this.metrics = grid.kind === 'curvilinear' ? viscousMetrics(grid, layout, context) : undefined;
    const planes = (): Float64Array => allocateState(kernels, layout, model.fields.length).values;
    [this.primitives, this.fluxes, this.rates] = [planes(), planes(), planes()];
    this.stiffness = Math.max(4 / 3, gamma / prandtl) * (order === 4 ? WIDE_STIFFNESS : 1);
  }

  /** Takes a state with its ghosts filled. Returns one over the longest forward Euler step that diffusion allows. */
  moveTo({ values, fieldCount }: State): number {
    const { sweep, walls, primitives, fluxes, metrics } = this;
    sweep.derive(values, primitives);
    walls.stick(primitives);
    this.corners.fill(primitives, fieldCount);
    if (this.layout.dimensions > 1) this.exchangeCorners?.(primitives, fieldCount);
    const rates = [];
    for (let axis = 0; axis < this.layout.dimensions; axis++) {
      sweep.faces(axis, primitives, fluxes, metrics);
      walls.close(axis, fluxes);
      rates.push(sweep.gather(axis, primitives, fluxes, metrics, values, this.rates));
    }
    return this.stiffness * this.team.max(rates).reduce((sum, rate) => sum + rate);
  }

  /** The rates of the last state, added to those of a source if there is one. */
  addedTo(source: Float64Array | undefined): Float64Array {
    const { rates } = this;
    for (let at = 0; source && at < source.length; at++) source[at] += rates[at];
    return source ?? rates;
  }
}
