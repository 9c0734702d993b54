// The scalar wave equation. A level holds u, its rate of change, the forcing and the data on the walls.
import { nameOf } from '../../boundaries/conditions.js';
import { SharpwaveError } from '../../core/errors.js';
import { isRecord } from '../../core/options.js';
import type { Point } from '../../core/point.js';
import type { Source } from '../scheme.js';
import type { ImplicitStep, Level, WaveSystem } from './integrator.js';
import { combine } from './integrator.js';
import { samplePoints } from './sampling.js';
import type { Domain } from './domain-potentials.js';

export class ScalarSystem implements WaveSystem {
  private readonly isNeumann: boolean[];

  constructor(
    private readonly domain: Domain,
    readonly epsilon: number,
    private readonly source: Source | undefined,
  ) {
    this.isNeumann = domain.panels.map(({ condition, side }) => {
      const name = nameOf(condition);
      if (['wall', 'neumann', 'dirichlet'].includes(name)) return name !== 'dirichlet';
      const cause = `boundaryIntegral() cannot give wave() ${name} on ${side}`;
      throw new SharpwaveError('INCOMPATIBLE', `boundary: ${cause}. Use 'wall', dirichlet or neumann.`);
    });
    this.dataAt(0);
  }

  begin([u, dudt]: Float64Array[], time: number): { level: Level; rate: Level } {
    const level = [u, dudt, this.forcingAt([u, dudt], time), this.dataAt(time)];
    return { level, rate: [dudt, ...combine([], [level.slice(1)])] };
  }

  advance({ time, solver, partner, inertia, lead, behind, guess }: ImplicitStep): Level {
    const [forcing, data] = [this.forcingAt(guess, time), this.dataAt(time)];
    const source = forcing.map((value, cell) => value + partner[2][cell] + solver.screening ** 2 * inertia[0][cell]);
    const [sum] = solver.solveScalar(
      source,
      this.isNeumann,
      data.map((value, p) => value + partner[3][p]),
      guess[0].map((value, cell) => value + partner[0][cell]),
    );
    const u = sum.map((value, cell) => value - partner[0][cell]);
    return [u, u.map((value, cell) => lead * value - behind[0][cell]), forcing, data];
  }

  fieldsOf([u]: Level, [dudt]: Level): Float64Array[] {
    return [u, dudt];
  }

  private forcingAt([u, dudt]: Level, time: number): Float64Array {
    const { source, epsilon } = this;
    const { grid, centres } = this.domain.cells;
    const sourceAt = source && ((point: Point, t: number, cell: number) => source([u[cell], dudt[cell]], point, t));
    const [drift, push] = samplePoints({ subject: 'The source', names: ['u', 'dudt'], grid }, sourceAt, centres, time);
    if (!drift.some(Boolean)) return push.map((value) => epsilon ** 2 * value);
    throw new SharpwaveError(
      'INCOMPATIBLE',
      'boundaryIntegral() takes a source in dudt alone. Make its first entry 0.',
    );
  }

  private dataAt(time: number): Float64Array {
    const { panels, cells } = this.domain;
    const valueAt = (point: Point, t: number, p: number): unknown => {
      const { condition } = panels[p];
      if (typeof condition === 'string') return 0;
      const given = condition.name === 'neumann' ? condition.slope : condition.name === 'dirichlet' && condition.state;
      const value = typeof given === 'function' ? given(point, t) : given;
      return [isRecord(value) ? value.u : value].flat();
    };
    const centres = Float64Array.from(panels.flatMap(({ centre }) => centre));
    return samplePoints({ subject: 'The boundary data', names: ['u'], grid: cells.grid }, valueAt, centres, time)[0];
  }
}
