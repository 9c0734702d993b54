// The lines of the implicit stage, and the order in which they are relaxed.
import type { BlockLinesPlan } from '../../kernels/residual-plan.js';
import { CELL_SIDES } from '../../kernels/residual-plan.js';
import type { Edge, VolumeMesh } from './mesh.js';

/** A cell, and its side that looks back along the line. */
type Line = (readonly [cell: number, previousSide: number])[];

/** Threads share out bands of at most this many lines. It is fixed, so that the result does not depend on them. */
const BAND_LINES = 96;

const sideOf = ({ side }: Edge): number => 2 * side.axis + (side.outward < 0 ? 0 : 1);

function neighboursOf({ layout, cells, steps, edges }: VolumeMesh, closed: readonly Edge[]): Float64Array {
  const neighbours = new Float64Array(layout.planeLength * CELL_SIDES);
  for (const cell of cells) {
    neighbours.set([cell - 1, cell + 1, cell - steps[1], cell + steps[1]], cell * CELL_SIDES);
  }
  for (const edge of edges) if (edge.link) neighbours[edge.cell * CELL_SIDES + sideOf(edge)] = edge.link.cell;
  closed.forEach((edge, n) => (neighbours[edge.cell * CELL_SIDES + sideOf(edge)] = -1 - n));
  return neighbours;
}

/** A line along y goes straight through the wake cut, where the cells are thinnest. */
function linesAlong(mesh: VolumeMesh, axis: number): Line[] {
  const [nx, ny] = mesh.layout.cells;
  if (axis === 0)
    return Array.from({ length: ny }, (_, j) => Array.from({ length: nx }, (_, i) => [mesh.offset(i, j), 0]));
  const column = (i: number, side: number): Line => Array.from({ length: ny }, (_, j) => [mesh.offset(i, j), side]);
  return Array.from({ length: nx - mesh.wakeCells }, (_, i) =>
    i < mesh.wakeCells ? [...column(nx - 1 - i, 3).reverse(), ...column(i, 2)] : column(i, 2),
  );
}

/** Groups the bands so that none touches another of its group. Each band is its first and last line. */
function colourBands(lines: readonly Line[], neighbours: Float64Array): [number, number][][] {
  const count = Math.ceil(lines.length / BAND_LINES);
  const colourOfCell = new Int8Array(neighbours.length / CELL_SIDES).fill(-1);
  const groups: [number, number][][] = [];
  for (let band = 0; band < count; band++) {
    const [first, end] = [band, band + 1].map((n) => Math.floor((n * lines.length) / count));
    const cells = lines.slice(first, end).flat();
    const taken = new Set<number>();
    for (const [cell] of cells) {
      for (let side = 0; side < CELL_SIDES; side++) {
        const beyond = neighbours[cell * CELL_SIDES + side];
        if (beyond >= 0) taken.add(colourOfCell[beyond]);
      }
    }
    let colour = 0;
    while (taken.has(colour)) colour++;
    for (const [cell] of cells) colourOfCell[cell] = colour;
    (groups[colour] ??= []).push([first, end - 1]);
  }
  return groups;
}

/** For each iteration, a sweep there and back over the lines along x, and then over those along y. */
export function planLines(
  mesh: VolumeMesh,
  closed: readonly Edge[],
  fields: number,
  iterations: number,
): BlockLinesPlan {
  const { layout } = mesh;
  const neighbours = neighboursOf(mesh, closed);
  let lines: Line[] = [];
  const phases: number[][] = [];
  for (let axis = 0; axis < layout.dimensions; axis++) {
    const own = linesAlong(mesh, axis);
    const there = colourBands(own, neighbours).map((bands) => bands.flat().map((line) => line + lines.length));
    phases.push(...there, ...there.map((phase) => phase.toReversed()).reverse());
    lines = lines.concat(own);
  }
  const [entries, starts] = [lines.flat(), new Float64Array(lines.length + 1)];
  lines.forEach(({ length }, line) => (starts[line + 1] = starts[line] + length));
  return {
    layout,
    fields,
    neighbours,
    closureCount: closed.length,
    cells: Float64Array.from(entries, ([cell]) => cell),
    previousSides: Float64Array.from(entries, ([, side]) => side),
    starts,
    phases: Array.from({ length: iterations }, () => phases).flat(),
  };
}
