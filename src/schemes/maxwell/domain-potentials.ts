// The volume and layer potentials of one domain and one κ, each set up when first needed.
import { isEmbedded } from '../../grids/embedded.js';
import type { Kernels } from '../../kernels/kernels.js';
import { MOST_TREE_ORDER } from '../../kernels/treecode-plan.js';
import { AXES3 } from '../../math/vector3.js';
import type { Cells } from './cells.js';
import type { SelfWeights } from './green.js';
import { cellSelfIntegral, correctedScreening, latticeSelfWeights } from './green.js';
import { latticePotential } from './lattice-potential.js';
import type { Panel } from './panels.js';
import type { Potential, Summation, Targets } from './potentials.js';
import { layerPotential, volumePotential } from './potentials.js';

export interface SolverSettings {
  readonly seriesOrder: number;
  readonly openingAngle: number;
  readonly method: 'direct' | 'indirect' | 'coupled';
  readonly selfWeight: 'corrected' | 'plain';
  readonly volumeSum: 'fft' | 'treecode';
  readonly curl: 'differences' | 'integral';
  readonly tolerance: number;
  readonly maxIterations: number;
}

export interface Domain {
  readonly kernels: Kernels;
  readonly cells: Cells;
  readonly panels: readonly Panel[];
  readonly settings: SolverSettings;
  /** Counts the iterations of GMRES. */
  readonly tally: { iterations: number };
}

export type Place = 'cells' | 'walls';

/** For each output of a sum, the weights of the density in a target's own cell, and then of its three slopes. */
type Corrections = Float64Array[][];

export class DomainPotentials {
  private readonly summation: Summation;
  private readonly targets: Record<Place, Targets>;
  private readonly self: SelfWeights;
  private readonly potentials = new Map<string, Potential>();
  private corrections: Record<Place, Corrections> | undefined;

  constructor(
    private readonly domain: Domain,
    screening: number,
  ) {
    const { kernels, cells, panels, settings } = domain;
    this.summation = { kernels, cells, screening, order: settings.seriesOrder, theta: settings.openingAngle };
    const centres = Float64Array.from(panels.flatMap(({ centre }) => centre));
    this.targets = {
      cells: { points: cells.centres, derivatives: settings.curl === 'integral' ? 1 : 0 },
      walls: { points: centres, derivatives: settings.method === 'direct' ? 0 : 1 },
    };
    this.self =
      settings.selfWeight === 'corrected'
        ? latticeSelfWeights(cells.spacings, screening)
        : { value: cellSelfIntegral(cells.spacings, screening), slopes: [0, 0, 0] };
  }

  layer(place: Place, isDouble?: readonly boolean[]): Potential {
    const { panels } = this.domain;
    const key = `${place} ${isDouble?.includes(true) ? isDouble.map(Number).join('') : ''}`;
    return this.kept(key, () =>
      layerPotential(this.summation, panels, isDouble ?? panels.map(() => false), this.targets[place]),
    );
  }

  volume(place: Place, densities: Float64Array): Float64Array[] {
    const { cells, settings } = this.domain;
    const sums = this.midpointSum(place, densities);
    if (settings.selfWeight === 'plain') return sums;
    if (!this.corrections) {
      // The weights are small differences of sums, so these get longer series.
      const seriesOrder = Math.min(settings.seriesOrder + 5, MOST_TREE_ORDER);
      const measuring = new DomainPotentials(
        { ...this.domain, settings: { ...settings, seriesOrder } },
        correctedScreening(cells.spacings, this.summation.screening),
      );
      this.corrections = { cells: measuring.correctionsAt('cells'), walls: measuring.correctionsAt('walls') };
    }
    const local = [densities, ...cells.gradient(densities)];
    this.corrections[place].forEach((terms, output) => {
      terms.forEach((weights, term) =>
        weights.forEach((weight, k) => (sums[output][k] += weight * local[term][this.cellOf(place, k)])),
      );
    });
    return sums;
  }

  /**
   * Near a wall the midpoint sum errs by a share of (κh)², which stays under refinement at a fixed CFL number. These
   * weights make it exact for a linear density u, whose potential is (D[u] - S[du/dn] - u) / κ² by Green's identity.
   */
  private correctionsAt(place: Place): Corrections {
    const { cells, panels } = this.domain;
    const { points, derivatives } = this.targets[place];
    const onPanels = (valueOf: (panel: Panel) => number): Float64Array => Float64Array.from(panels, valueOf);
    const single = (valueOf: (panel: Panel) => number): Float64Array => this.layer(place)(onPanels(valueOf))[0];
    const middle = cells.grid.axes.map(({ from, to }) => (from + to) / 2);
    const basis = (term: number, at: ArrayLike<number>, k = 0): number =>
      term === 0 ? 1 : at[3 * k + term - 1] - middle[term - 1];
    const discreteOf = (term: number): Float64Array[] =>
      this.midpointSum(
        place,
        new Float64Array(cells.length).map((_, cell) => basis(term, cells.centres, cell)),
      );

    if (isEmbedded(cells.grid)) {
      // Its panels do not close exactly, which a double layer would show. Only the gradient on the walls is mended.
      if (place === 'cells' || derivatives === 0) return [];
      const [, ...slopes] = discreteOf(0);
      return [
        [],
        ...AXES3.map((axis) => [single(({ normal }) => -normal[axis]).map((exact, p) => exact - slopes[axis][p])]),
      ];
    }

    const double = this.layer(
      place,
      panels.map(() => true),
    );
    const exactOf = (term: number): Float64Array => {
      const flux = term === 0 ? undefined : single(({ normal }) => normal[term - 1]);
      const [layer] = double(onPanels(({ centre }) => basis(term, centre)));
      const inside = place === 'walls' ? 0.5 : 1;
      return layer.map(
        (value, k) => (value - (flux?.[k] ?? 0) - inside * basis(term, points, k)) / this.summation.screening ** 2,
      );
    };
    const values = [0, 1, 2, 3].map(exactOf);
    const missed = values.map((exact, term) =>
      discreteOf(term).map((sums, output) => {
        if (output === 0) return sums.map((sum, k) => exact[k] - sum);
        const through = single(({ normal, centre }) => normal[output - 1] * basis(term, centre));
        return sums.map((sum, k) => (output === term ? values[0][k] : 0) - through[k] - sum);
      }),
    );
    return missed[0].map((constant, output) =>
      missed.map((outputs, term) =>
        term === 0
          ? constant
          : outputs[output].map((miss, k) => miss - constant[k] * basis(term, cells.centres, this.cellOf(place, k))),
      ),
    );
  }

  private midpointSum(place: Place, densities: Float64Array): Float64Array[] {
    const { summation, self } = this;
    const targets = this.targets[place];
    const byFft = place === 'cells' && this.domain.settings.volumeSum === 'fft' && targets.derivatives === 0;
    const sums = this.kept(`volume ${place}`, () =>
      byFft ? latticePotential(summation) : volumePotential(summation, targets),
    )(densities);
    if (place === 'walls') return sums;
    return sums.map((values, output) =>
      values.map(
        (value, cell) =>
          value +
          (output === 0
            ? self.value * densities[cell]
            : self.slopes[output - 1] * summation.cells.slopeAt(densities, cell, output - 1)),
      ),
    );
  }

  private cellOf(place: Place, target: number): number {
    return place === 'cells' ? target : this.domain.panels[target].cell;
  }

  private kept(key: string, make: () => Potential): Potential {
    const potential = this.potentials.get(key) ?? make();
    this.potentials.set(key, potential);
    return potential;
  }
}
