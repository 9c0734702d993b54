// Maxwell's equations for w = -εA, with E = dw/dt - grad ψ and B = B(0) - curl w / ε.
import { nameOf } from '../../boundaries/conditions.js';
import { isSilverMueller } from '../../boundaries/silver-mueller.js';
import { SharpwaveError } from '../../core/errors.js';
import type { Point } from '../../core/point.js';
import type { MaxwellPhysics } from '../../equations/maxwell.js';
import { componentsOf } from '../../equations/maxwell.js';
import { AXES3, cross3, vector3 } from '../../math/vector3.js';
import { curlOf } from './cells.js';
import type { ImplicitStep, Level, WaveSystem } from './integrator.js';
import { combine } from './integrator.js';
import { samplePoints } from './sampling.js';
import type { Domain } from './domain-potentials.js';
import type { Solved } from './screened-solver.js';
import { ScreenedSolver } from './screened-solver.js';
import type { PackedPoints } from './treecode.js';

export interface MaxwellSettings {
  readonly gauge: 'temporal' | 'lorenz' | 'coulomb';
  readonly pastPotential?: (point: Point, time: number) => readonly number[];
}

type Planes = Float64Array[];

/** The parts of a level, with their counts of planes. In the temporal gauge ψ is zero, and otherwise `chargeSum` is. */
const PARTS = { w: 3, magnetic: 3, curl: 3, forcing: 3, psi: 1, charge: 1, chargeSum: 1, wallW: 3, wallChargeSum: 1 };
type Parts = Record<keyof typeof PARTS, Planes>;
const NAMES = Object.keys(PARTS) as (keyof Parts)[];

function partsOf(level: Level): Parts {
  let end = 0;
  return Object.fromEntries(NAMES.map((name) => [name, level.slice(end, (end += PARTS[name]))])) as Parts;
}

export function vectorPotentialOf(level: Level, epsilon: number): Planes {
  return combine([-1 / epsilon], [partsOf(level).w]);
}

export class MaxwellSystem implements WaveSystem {
  readonly epsilon: number;
  private readonly walls: PackedPoints;
  private poisson: ScreenedSolver | undefined;

  constructor(
    private readonly domain: Domain,
    private readonly physics: MaxwellPhysics,
    private readonly settings: MaxwellSettings,
  ) {
    this.epsilon = physics.epsilon;
    this.walls = Float64Array.from(domain.panels.flatMap(({ centre }) => centre));
    const other = domain.panels.find(({ condition }) => typeof condition !== 'string' && !isSilverMueller(condition));
    if (other) {
      const cause = `maxwell() cannot take ${nameOf(other.condition)} on ${other.side}`;
      throw new SharpwaveError('INCOMPATIBLE', `boundary: ${cause}. Use 'wall', 'outflow' or silverMueller.`);
    }
    this.currentAt(0);
    this.chargeAt(0);
    this.incomingAt(0);
  }

  begin(fields: Planes, time: number, dt: number): ReturnType<WaveSystem['begin']> {
    const { cells } = this.domain;
    const { gauge, pastPotential } = this.settings;
    const [magnetic, charge] = [fields.slice(3), this.chargeAt(time)];
    const first: Partial<Parts> = { magnetic, charge };
    const rates: Partial<Parts> = { w: fields.slice(0, 3) };
    if (gauge === 'temporal') [rates.chargeSum, rates.wallChargeSum] = [charge, this.chargeAt(time, this.walls)];
    else {
      first.psi = this.electrostatic(charge);
      rates.w = combine([1, 1], [fields.slice(0, 3), cells.gradient(first.psi[0])]);
      const instant = 1e-5 * dt;
      const change = combine([1 / instant, -1 / instant], [this.chargeAt(time + instant), charge]);
      if (gauge === 'coulomb') rates.psi = this.electrostatic(change);
    }
    const rate = this.levelOf({ ...rates, curl: cells.curl(fields.slice(0, 3)), wallW: this.onWalls(rates.w ?? []) });
    const { psi, chargeSum } = partsOf(this.levelOf(first));
    first.forcing = this.forcing(time, magnetic, chargeSum, rates.psi ?? combine([], [psi]));
    const level = this.levelOf(first);
    if (!pastPotential) return { level, rate };
    const past = [-dt, -2 * dt].map((ago) => {
      const [w, wallW] = [cells.centres, this.walls].map((points) =>
        combine(
          [-this.epsilon],
          [this.sample('pastPotential', componentsOf('vectorPotential'), pastPotential, points, time + ago)],
        ),
      );
      const earlier = partsOf(combine([1, ago], [level, rate]));
      const forcing = this.forcing(time + ago, magnetic, earlier.chargeSum, partsOf(rate).psi);
      return this.levelOf({ ...earlier, w, wallW, curl: cells.curl(w), forcing });
    });
    return { level, rate, past };
  }

  advance(step: ImplicitStep): Level {
    const { time, solver, lead } = step;
    const [partner, inertia, behind, { magnetic, w: guess }] = [
      step.partner,
      step.inertia,
      step.behind,
      step.guess,
    ].map(partsOf);
    const squared = solver.screening ** 2;
    const charge = this.chargeAt(time);
    const next = partsOf(this.levelOf({ magnetic, charge }));
    if (this.settings.gauge === 'temporal') {
      // (4.14)
      next.chargeSum = combine([1 / lead, 1 / lead], [charge, behind.chargeSum]);
      next.wallChargeSum = combine([1 / lead, 1 / lead], [this.chargeAt(time, this.walls), behind.wallChargeSum]);
    } else if (this.settings.gauge === 'coulomb') next.psi = this.electrostatic(charge);
    else {
      const sum = this.grounded(solver, combine([squared, 1, 1], [inertia.psi, charge, partner.charge]));
      next.psi = combine([1, -1], [sum, partner.psi]);
    }
    next.forcing = this.forcing(time, magnetic, next.chargeSum, combine([lead, -1], [next.psi, behind.psi]));

    const sources = combine([squared, 1, 1], [inertia.w, next.forcing, partner.forcing]);
    const [divergence] = combine([1, 1], [next.wallChargeSum, partner.wallChargeSum]);
    const guesses = combine([1, 1], [guess, partner.w]);
    let solved: Solved[];
    if (this.domain.settings.method === 'coupled') {
      const walls = { ...this.openWalls(step, magnetic, behind.wallW), divergence };
      const { cells, walls: onWalls } = solver.solveVector(sources, walls, guesses);
      [solved, next.wallW] = [cells, onWalls.flat()];
    } else solved = AXES3.map((axis) => this.solveComponent(solver, axis, sources[axis], divergence, guesses[axis]));
    const sum = solved.map(([values]) => values);
    const curl = solved[0].length > 1 ? curlOf(solved.map((planes) => planes.slice(1))) : this.domain.cells.curl(sum);
    return this.levelOf({
      ...next,
      w: combine([1, -1], [sum, partner.w]),
      curl: combine([1, -1], [curl, partner.curl]),
    });
  }

  fieldsOf(level: Level, rate: Level): Planes {
    const { psi, magnetic, curl } = partsOf(level);
    const electric = combine([1, -1], [partsOf(rate).w, this.domain.cells.gradient(psi[0])]);
    return [...electric, ...combine([1, -1 / this.epsilon], [magnetic, curl])];
  }

  /** On a conductor along the axes, the normal component has its slope given, and the others are zero. */
  private solveComponent(
    solver: ScreenedSolver,
    axis: number,
    source: Float64Array,
    divergence: Float64Array,
    guess: Float64Array,
  ): Solved {
    const normals = this.domain.panels.map(({ normal }) => Math.round(normal[axis]));
    return solver.solveScalar(
      source,
      normals.map(Boolean),
      divergence.map((value, p) => value * normals[p]),
      guess,
    );
  }

  /** (4.25). A conductor is the case of no impedance and no data. */
  private openWalls(
    { time, lead }: ImplicitStep,
    magnetic: Planes,
    behind: Planes,
  ): { impedances: number[]; tangential: Planes } {
    const { panels } = this.domain;
    const [tangential, field] = [this.incomingAt(time), this.onWalls(magnetic)];
    const impedances = panels.map(({ condition, normal }, p) => {
      if (condition === 'wall') return 0;
      const turned = cross3(
        vector3((axis) => field[axis][p]),
        normal,
      );
      for (const axis of AXES3) tangential[axis][p] = (tangential[axis][p] + turned[axis] + behind[axis][p]) / lead;
      return 1 / (this.epsilon * lead);
    });
    return { impedances, tangential };
  }

  private forcing(time: number, magnetic: Planes, [chargeSum]: Planes, [psiRate]: Planes): Planes {
    const { epsilon, domain } = this;
    const share = this.settings.gauge === 'coulomb' ? epsilon ** 2 : 0;
    const gradient = domain.cells.gradient(chargeSum.map((sum, cell) => share * psiRate[cell] - sum));
    return combine([epsilon, -epsilon, 1], [domain.cells.curl(magnetic), this.currentAt(time), gradient]);
  }

  private electrostatic(charge: Planes): Planes {
    return charge[0].some(Boolean)
      ? this.grounded((this.poisson ??= new ScreenedSolver(this.domain, 0)), charge)
      : charge;
  }

  private grounded(solver: ScreenedSolver, [source]: Planes): Planes {
    const { panels } = this.domain;
    return solver
      .solveScalar(
        source,
        panels.map(() => false),
        new Float64Array(panels.length),
      )
      .slice(0, 1);
  }

  private onWalls(planes: Planes): Planes {
    const { cells, panels } = this.domain;
    return planes.map((values) =>
      Float64Array.from(panels, ({ cell, centre }) => cells.extrapolate(values, cell, centre)),
    );
  }

  /** Parts that are left out are zero. */
  private levelOf(parts: Partial<Parts>): Level {
    const { cells, panels } = this.domain;
    const zeros = (name: keyof Parts): Planes =>
      Array.from({ length: PARTS[name] }, () => new Float64Array((name.startsWith('wall') ? panels : cells).length));
    return NAMES.flatMap((name) => parts[name] ?? zeros(name));
  }

  private currentAt(time: number): Planes {
    return this.sample('The current', componentsOf('current'), this.physics.current, this.domain.cells.centres, time);
  }

  private chargeAt(time: number, points = this.domain.cells.centres): Planes {
    return this.sample('The charge', ['charge'], this.physics.charge, points, time);
  }

  private incomingAt(time: number): Planes {
    const incoming = (point: Point, t: number, p: number): readonly number[] => {
      const { condition } = this.domain.panels[p];
      return isSilverMueller(condition) ? condition.incoming(point, t) : [0, 0, 0];
    };
    return this.sample('The silverMueller condition', componentsOf('g'), incoming, this.walls, time);
  }

  private sample(
    subject: string,
    names: string[],
    valuesAt: Parameters<typeof samplePoints>[1],
    points: PackedPoints,
    time: number,
  ): Planes {
    return samplePoints({ subject, names, grid: this.domain.cells.grid }, valuesAt, points, time);
  }
}
