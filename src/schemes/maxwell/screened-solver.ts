// Solves (Δ - κ²) w = -q as a volume potential plus layers on the walls (Cheng, Christlieb, Guo and Ong, section 4.2).
import { SharpwaveError } from '../../core/errors.js';
import { brief } from '../../core/text.js';
import { isEmbedded } from '../../grids/embedded.js';
import { gmres } from '../../math/gmres.js';
import type { Vector3 } from '../../math/vector3.js';
import { AXES3, cross3, dot3, vector3 } from '../../math/vector3.js';
import { curlOf } from './cells.js';
import type { LinearField, Solution } from './curved-walls.js';
import { CurvedWallMender } from './curved-walls.js';
import type { Domain, Place } from './domain-potentials.js';
import { DomainPotentials } from './domain-potentials.js';
import { panelSelfIntegral } from './green.js';

/** Values at the cells, then their gradient if the settings ask for the integral curl. */
export type Solved = Float64Array[];

/** On each panel, `w + impedance curl w × n` is given along the wall, and `div w` too. */
export interface VectorWalls {
  readonly impedances: readonly number[];
  readonly tangential: readonly Float64Array[];
  readonly divergence: Float64Array;
}

const difference = (a: Float64Array[], b: Float64Array[]): Float64Array[] =>
  a.map((values, n) => values.map((value, k) => value - b[n][k]));

export class ScreenedSolver {
  private readonly potentials: DomainPotentials;
  /** Makes an equation of the first kind as large as one of the second, which saves iterations. */
  private readonly scales: Float64Array;
  private readonly menders = new Map<string, CurvedWallMender>();

  constructor(
    private readonly domain: Domain,
    readonly screening: number,
  ) {
    this.potentials = new DomainPotentials(domain, screening);
    this.scales = Float64Array.from(domain.panels, (panel) => -0.25 / panelSelfIntegral(panel, screening));
  }

  /** `data` is the outward slope where `isNeumann`, and the value elsewhere. */
  solveScalar(source: Float64Array, isNeumann: readonly boolean[], data: Float64Array, guess?: Float64Array): Solved {
    if (!source.some(Boolean) && !data.some(Boolean)) {
      return Array.from(
        { length: this.domain.settings.curl === 'integral' ? 4 : 1 },
        () => new Float64Array(source.length),
      );
    }
    const solveFor = ({ slope, onCells, onWalls }: LinearField): Solution => {
      const given = onWalls.map((value, p) => (isNeumann[p] ? dot3(slope, this.domain.panels[p].normal) : value));
      return this.scalar(this.sourceOf(onCells), isNeumann, given);
    };
    const solved = this.scalar(source, isNeumann, data, guess);
    return this.mended(solved, `scalar ${isNeumann.map(Number).join('')}`, solveFor).cells[0];
  }

  /** (4.22), (4.23) and (4.28), for all three components at once. It also gives their values on the walls. */
  solveVector(sources: readonly Float64Array[], walls: VectorWalls, guesses: readonly Float64Array[]): Solution {
    const { impedances } = walls;
    const solveFor = ({ component, slope, onCells, onWalls }: LinearField): Solution => {
      const tangential = AXES3.map((axis) =>
        onWalls.map((value, p) => {
          const [own, { normal }] = [axis === component ? 1 : 0, this.domain.panels[p]];
          return own * value + impedances[p] * (own * dot3(slope, normal) - slope[axis] * normal[component]);
        }),
      );
      return this.coupled(
        AXES3.map((axis) => (axis === component ? this.sourceOf(onCells) : new Float64Array(onCells.length))),
        { impedances, tangential, divergence: onWalls.map(() => slope[component]) },
        [],
      );
    };
    const key = `vector ${impedances.reduce((largest, impedance) => Math.max(largest, impedance), 0)}`;
    return this.mended(this.coupled(sources, walls, guesses), key, solveFor);
  }

  /** `key` tells apart the conditions on the walls that `solveFor` assumes. */
  private mended(solved: Solution, key: string, solveFor: (field: LinearField) => Solution): Solution {
    const { cells, settings } = this.domain;
    if (!isEmbedded(cells.grid) || settings.selfWeight === 'plain') return solved;
    const mender = this.menders.get(key) ?? new CurvedWallMender(this.domain, solved.cells.length, solveFor);
    this.menders.set(key, mender);
    return mender.mend(solved);
  }

  private sourceOf(linear: Float64Array): Float64Array {
    return linear.map((value) => this.screening ** 2 * value);
  }

  private scalar(
    source: Float64Array,
    isNeumann: readonly boolean[],
    data: Float64Array,
    guess?: Float64Array,
  ): Solution {
    const solved =
      this.domain.settings.method === 'direct'
        ? this.direct(source, isNeumann, data)
        : this.indirect(this.particular(source, guess), isNeumann, data);
    return { cells: [solved], walls: [] };
  }

  private coupled(sources: readonly Float64Array[], walls: VectorWalls, guesses: readonly Float64Array[]): Solution {
    const { panels } = this.domain;
    const count = panels.length;
    const split = (all: Float64Array): Float64Array[] =>
      AXES3.map((axis) => all.subarray(axis * count, (axis + 1) * count));
    const weightOf = (p: number): number => 1 / (1 / this.scales[p] + walls.impedances[p]);
    const pack = (rowAt: (p: number) => [Vector3, number]): Float64Array => {
      const rows = new Float64Array(3 * count);
      panels.forEach(({ normal }, p) => {
        const [along, divergence] = rowAt(p);
        const across = dot3(along, normal);
        for (const axis of AXES3)
          rows[axis * count + p] = weightOf(p) * (along[axis] - across * normal[axis]) + divergence * normal[axis];
      });
      return rows;
    };
    const conditionsOn = (w: Float64Array[][]): Float64Array =>
      pack((p) => {
        const { normal } = panels[p];
        const twist = (a: number): number =>
          dot3(
            normal,
            vector3((b) => w[a][1 + b][p] - w[b][1 + a][p]),
          );
        return [vector3((a) => w[a][0][p] + walls.impedances[p] * twist(a)), w[0][1][p] + w[1][2][p] + w[2][3][p]];
      });
    const volumes = sources.map((source, axis) => this.particular(source, guesses[axis]));
    const given = pack((p) => [vector3((axis) => walls.tangential[axis][p]), walls.divergence[p]]);
    const right = conditionsOn(volumes.map((volume) => volume.walls)).map((value, k) => value + given[k]);
    const densities = split(
      this.iterate((all) => conditionsOn(split(all).map((part) => this.singleOnWalls(part))), right),
    );
    return {
      cells: densities.map((density, axis) => difference(this.potentials.layer('cells')(density), volumes[axis].cells)),
      walls: densities.map((density, axis) =>
        difference(this.potentials.layer('walls')(density), volumes[axis].walls).slice(0, 1),
      ),
    };
  }

  /** (4.11) and (4.12). The density of a single layer is minus the slope, and that of a double one the value. */
  private direct(source: Float64Array, isNeumann: readonly boolean[], data: Float64Array): Solved {
    const isDirichlet = isNeumann.map((flag) => !flag);
    const known = data.some(Boolean) ? data.map((value, p) => (isNeumann[p] ? -value : value)) : undefined;
    const lessKnown = (targets: 'cells' | 'walls', sums: Float64Array[]): Float64Array[] =>
      known ? difference(sums, this.potentials.layer(targets, isDirichlet)(known)) : sums;
    const densitiesOf = (unknowns: Float64Array): Float64Array =>
      unknowns.map((value, p) => (isNeumann[p] ? value : value * this.scales[p]));
    const right = lessKnown('walls', this.potentials.volume('walls', source))[0].map(
      (value, p) => value + (isNeumann[p] ? 0 : data[p] / 2),
    );
    const onWalls = this.potentials.layer('walls', isNeumann);
    const solution = this.iterate(
      (unknowns) => onWalls(densitiesOf(unknowns))[0].map((value, p) => value - (isNeumann[p] ? unknowns[p] / 2 : 0)),
      right,
    );
    return difference(
      this.potentials.layer('cells', isNeumann)(densitiesOf(solution)),
      lessKnown('cells', this.potentials.volume('cells', source)),
    );
  }

  /** (4.20) and (4.21). */
  private indirect(
    particular: Record<Place, Float64Array[]>,
    isNeumann: readonly boolean[],
    data: Float64Array,
  ): Solved {
    const { panels } = this.domain;
    const conditionsOn = ([values, ...slopes]: Float64Array[]): Float64Array =>
      values.map((value, p) =>
        isNeumann[p]
          ? dot3(
              panels[p].normal,
              vector3((axis) => slopes[axis][p]),
            )
          : value * this.scales[p],
      );
    const right = conditionsOn(particular.walls).map(
      (value, p) => value + data[p] * (isNeumann[p] ? 1 : this.scales[p]),
    );
    const densities = this.iterate((guess) => conditionsOn(this.singleOnWalls(guess)), right);
    return difference(this.potentials.layer('cells')(densities), particular.cells);
  }

  /**
   * Minus a solution that ignores the walls. The volume potential alone would leave a single layer of the size κw, whose
   * errors at the edges of a box stay under refinement. So the double layer of a guess at w is taken off it.
   */
  private particular(source: Float64Array, guess: Float64Array | undefined): Record<Place, Float64Array[]> {
    const { potentials, screening } = this;
    const { cells, panels, settings } = this.domain;
    const volume = { cells: potentials.volume('cells', source), walls: potentials.volume('walls', source) };
    if (!guess?.some(Boolean) || settings.selfWeight === 'plain' || isEmbedded(cells.grid)) return volume;
    const values = Float64Array.from(panels, ({ cell, centre }) => cells.extrapolate(guess, cell, centre));
    const everywhere = panels.map(() => true);
    // Maue's identity gives its gradient from single layers: curl S[n × grad w] and κ² S[n w].
    const twists = AXES3.map((axis) =>
      this.singleOnWalls(
        Float64Array.from(
          panels,
          ({ cell, normal }) =>
            cross3(
              normal,
              vector3((d) => cells.slopeAt(guess, cell, d)),
            )[axis],
        ),
      ).slice(1),
    );
    const slopes = curlOf(twists).map((twist, axis) => {
      const [push] = potentials.layer('walls')(values.map((value, p) => value * panels[p].normal[axis]));
      return twist.map((value, p) => value - screening ** 2 * push[p]);
    });
    const inside = potentials
      .layer(
        'walls',
        everywhere,
      )(values)[0]
      .map((value, p) => value + values[p] / 2);
    return {
      cells: difference(volume.cells, potentials.layer('cells', everywhere)(values)),
      walls: difference(volume.walls, [inside, ...slopes]),
    };
  }

  /** The limit from inside. With this G and outward normals the jump is -1/2, where the paper prints +1/2. */
  private singleOnWalls(densities: Float64Array): Float64Array[] {
    const sums = this.potentials.layer('walls')(densities);
    this.domain.panels.forEach(({ normal }, p) => {
      for (const axis of AXES3) sums[1 + axis][p] -= (normal[axis] * densities[p]) / 2;
    });
    return sums;
  }

  private iterate(apply: (vector: Float64Array) => Float64Array, right: Float64Array): Float64Array {
    const { settings, tally } = this.domain;
    const { solution, converged, residuals } = gmres(apply, right, settings);
    tally.iterations += residuals.length;
    if (converged) return solution;
    const every = Math.ceil(residuals.length / 12);
    const history = residuals
      .filter((_, n) => (residuals.length - 1 - n) % every === 0)
      .map((residual) => brief(residual));
    const found = `GMRES did not reach ${settings.tolerance} on the walls in ${residuals.length} iterations`;
    const message =
      residuals.every(Number.isFinite) && residuals.length > 0
        ? `${found}. Its residuals were ${history.join(', ')}. Raise maxIterations or tolerance.`
        : 'The fields have overflowed. Choose units in which they and their sources are nearer to 1.';
    throw new SharpwaveError('BREAKDOWN', message, { cause: { residuals } });
  }
}
