import { CallSite, notFinite } from '../core/callbacks.js';
import { SharpwaveError } from '../core/errors.js';
import { checkArray } from '../core/memory.js';
import { callback, optionsOf, parseOptions } from '../core/options.js';
import type { Point } from '../core/point.js';
import { createPoint } from '../core/point.js';
import type { GridOptions, StretchedAxisOptions } from './cartesian.js';
import { CartesianGrid, grid, gridSchema } from './cartesian.js';
import type { Grid } from './grid.js';

/** Options of `embeddedGrid`. */
export interface EmbeddedGridOptions extends Pick<GridOptions<StretchedAxisOptions>, 'x' | 'y' | 'z'> {
  /** Negative inside the domain, and only there. It need not be a distance, or even continuous. */
  levelSet: (point: Point) => number;
}

type Kind = 'cartesian' | 'stretched';

/** A Cartesian grid of which only some points lie in the domain. The others have no volume, and their fields are zero. */
class EmbeddedGrid extends CartesianGrid<Kind> {
  declare readonly description: string;
  /** @internal 1 for each point in the domain. */
  readonly mask: Uint8Array;
  /** @internal A grid that was read from a file knows only its points. */
  readonly isInside: ((point: Point) => boolean) | undefined;

  /** @internal */
  constructor(box: CartesianGrid<Kind>, domain: Uint8Array | ((point: Point) => boolean)) {
    super(
      box.axes.map(({ from, to, cells, centring, stretching }) => ({
        ...(centring === 'node' ? { from, to, nodes: cells } : { from, to, cells }),
        stretch: stretching && (() => stretching),
      })),
    );
    checkArray(`A field on ${box.description}`, box.size);
    const point = createPoint();
    this.isInside = typeof domain === 'function' ? domain : undefined;
    this.mask =
      typeof domain === 'function'
        ? new Uint8Array(this.size).map((_, index) => Number(domain(this.locate(index, point))))
        : domain;
    this.description = `${this.mask.reduce((count, inside) => count + inside, 0)} points of ${box.description}`;
    if (!this.mask.includes(1)) {
      const cause = `the level set is negative at none of the ${box.description}`;
      throw new SharpwaveError('INVALID_DATA', `embeddedGrid: ${cause}. Check its sign, or use more cells.`);
    }
  }

  /** @internal */
  override volumeOf(index: number): number {
    return this.mask[index] * super.volumeOf(index);
  }

  /** @internal */
  override withCells(cells: readonly number[]): CartesianGrid<Kind> {
    return new EmbeddedGrid(super.withCells(cells), this.isInside ?? refuseStoredDomain());
  }
}

export function embed(box: CartesianGrid<Kind>, domain: Uint8Array | ((point: Point) => boolean)): Grid {
  return new EmbeddedGrid(box, domain) as Grid;
}

export function refuseStoredDomain(): never {
  const cause = 'The grid was read from a file, which holds its points but not its level set';
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. Make it again with embeddedGrid().`);
}

/** Goes by a member and not by class, so that a case file may import another installed copy of the package. */
export function isEmbedded(candidate: Grid): candidate is Grid & EmbeddedGrid {
  return 'mask' in candidate;
}

/** Whether the point with this index lies in the domain. */
export function isInDomain(candidate: Grid, index: number): boolean {
  return !isEmbedded(candidate) || candidate.mask[index] === 1;
}

const schema = optionsOf({
  ...gridSchema.shape,
  levelSet: callback<EmbeddedGridOptions['levelSet']>('(point) that is negative inside the domain'),
});

/** A domain of any shape, cut out of a Cartesian grid. Its edge takes the condition `boundary.embedded`. */
export function embeddedGrid(options: EmbeddedGridOptions): Grid {
  const { levelSet } = parseOptions('embeddedGrid', schema, options);
  const box = grid({ x: options.x, y: options.y, z: options.z });
  const site = new CallSite('The level set', box.axes);
  return embed(box, (point) => {
    let level: unknown;
    try {
      level = levelSet(point);
    } catch (error) {
      throw site.threw(error, point);
    }
    if (typeof level !== 'number' || Number.isNaN(level)) throw site.invalid(notFinite('the result', level), point);
    return level < 0;
  });
}
