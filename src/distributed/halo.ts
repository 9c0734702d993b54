// The ghost cells that are the cells of neighbouring blocks.
import { SharpwaveError } from '../core/errors.js';
import { AXIS_NAMES } from '../core/point.js';
import type { Layout } from '../grids/layout.js';
import { offsetOfCell } from '../grids/layout.js';
import type { Cuts, HaloExchange } from '../grids/partition.js';
import { growing } from '../schemes/relaxation/ghosts.js';
import { ranksAlong } from './decomposition.js';
import type { MpiTeam } from './mpi-team.js';
import type { StridedBox } from './strided-box.js';
import { pack, sizeOfBox, unpack } from './strided-box.js';

/** An outflow may be extrapolated from two cells. */
const FEWEST_CELLS = 2;

/** Ghosts come from the next block alone, so that one must be as thick as they are. */
function checkThickness(cuts: Cuts, ghosts: number): void {
  const needed = Math.max(ghosts, FEWEST_CELLS);
  cuts.forEach((edges, axis) => {
    // The first block is one of the thinnest.
    if (edges.length === 2 || edges[1] >= needed) return;
    const cut = `${edges[edges.length - 1]} cells along ${AXIS_NAMES[axis]} are cut into ${edges.length - 1} blocks`;
    const cause = `The ${cut}, but this scheme needs ${needed} cells in each`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Use fewer ranks, or more cells.`);
  });
}

/** The layers from `start` on along an axis, in so many planes. They reach `margin` cells past the other sides. */
function layersOf(layout: Layout, axis: number, start: number, margin: number, planes: number): StridedBox {
  const { cells, ghosts, dimensions, strides, planeLength } = layout;
  const margins = [0, 1, 2].map((other) => (other < dimensions ? margin : 0));
  const [i, j, k] = margins.map((own, other) => (other === axis ? start : -own));
  return {
    offset: offsetOfCell(layout, i, j, k),
    counts: [...margins.map((own, other) => (other === axis ? ghosts : cells[other] + 2 * own)), planes],
    strides: [...strides, planeLength],
  };
}

export function haloExchange(
  team: MpiTeam,
  cuts: Cuts,
  layout: Layout,
  isPeriodic: readonly boolean[],
  corners: boolean,
): HaloExchange {
  const { cells, ghosts } = layout;
  checkThickness(cuts, ghosts);
  const sides = cuts.flatMap((_, axis) => {
    const ranks = ranksAlong(cuts, team.rank, axis);
    return [0, 1].flatMap((end) => {
      const place = ranks.indexOf(team.rank) + 2 * end - 1;
      if (ranks.length === 1 || (!isPeriodic[axis] && (place < 0 || place === ranks.length))) return [];
      const peer = ranks[(place + ranks.length) % ranks.length];
      return [{ axis, end, peer, sent: growing(), received: growing() }];
    });
  });
  const margin = corners ? ghosts : 0;

  return (values, planes) => {
    const outgoing = sides.map(({ axis, end, peer, sent }) => {
      const box = layersOf(layout, axis, end * (cells[axis] - ghosts), margin, planes);
      const packed = sent(sizeOfBox(box));
      pack(values, box, packed);
      // The tag is the side at which a message arrives: on a ring of two, one peer lies beyond both.
      return { peer, tag: 2 * axis + 1 - end, values: packed };
    });
    const incoming = sides.map(({ axis, end, peer, received }, n) => ({
      peer,
      tag: 2 * axis + end,
      values: received(outgoing[n].values.length),
    }));
    team.exchange(outgoing, incoming);
    sides.forEach(({ axis, end }, n) => {
      unpack(incoming[n].values, layersOf(layout, axis, end === 0 ? -ghosts : cells[axis], margin, planes), values);
    });
  };
}
