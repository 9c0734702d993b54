// VTK's XML formats, with the numbers appended as raw bytes.
import { endianness } from 'node:os';
import { basename, extname } from 'node:path';

import { SharpwaveError } from '../core/errors.js';
import { AXIS_NAMES } from '../core/point.js';
import { show } from '../core/text.js';
import type { CartesianGrid, StretchedGrid } from '../grids/cartesian.js';
import { asCells, edgesOf } from '../grids/cartesian.js';
import type { CurvilinearGrid } from '../grids/curvilinear.js';
import { isEmbedded } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import type { Partition } from '../grids/partition.js';
import { partitionOf, rangesOf, spanOf, wholeOf } from '../grids/partition.js';
import type { TriangleMesh } from '../grids/triangles/mesh.js';
import type { WriteOptions } from './field-selection.js';
import { blocksOf, selectAlike } from './field-selection.js';
import { checkPath, writePieces } from './files.js';
import { piecePath, writeInPieces } from './pieces.js';
import type { Solution } from './solution.js';
import { overGridOf } from './solution.js';
import { xmlAttributes } from './xml.js';

/** How VTK holds a grid. */
interface DataSet {
  readonly type: string;
  readonly attributes: Readonly<Record<string, string>>;
  /** Three coordinates for each node, where the attributes do not place them. */
  readonly points?: Float64Array;
  /** Or the edges of the cells along each of three axes. */
  readonly edges?: readonly Float64Array[];
  /** The points of each triangle of a mesh. */
  readonly corners?: Int32Array;
}

/** ParaView chooses its reader by the extension. */
const extensions: Readonly<Record<Grid['kind'], string>> = {
  cartesian: '.vti',
  stretched: '.vtr',
  curvilinear: '.vts',
  triangles: '.vtu',
};

/** The flag by which VTK blanks a cell. */
const HIDDEN_CELL = 32;
const TRIANGLE_CELL = 5;

const BYTES = { Float64: 8, Int32: 4, UInt8: 1 };
type Block = Float64Array | Int32Array | Uint8Array;

function extentOver(ranges: readonly { first: number; cells: number }[]): string {
  const padded = [0, 1, 2].map((axis) => ranges.at(axis) ?? { first: 0, cells: 0 });
  return padded.map(({ first, cells }) => `${first} ${first + cells}`).join(' ');
}

/** That of a block counts from the corner of the whole grid. */
const extentOf = ({ axes }: Grid): string => extentOver(axes.map((axis) => ({ ...spanOf(axis), cells: axis.cells })));

function imageData(grid: CartesianGrid): DataSet {
  const { axes } = wholeOf(grid);
  const padded = [0, 1, 2].map((index) => axes.map(asCells).at(index) ?? { from: 0, spacing: axes[0].spacing });
  return {
    type: 'ImageData',
    attributes: {
      WholeExtent: extentOf(grid),
      Origin: padded.map(({ from }) => from).join(' '),
      Spacing: padded.map(({ spacing }) => spacing).join(' '),
    },
  };
}

function pointsThrough(nodes: readonly Float64Array[]): Float64Array {
  const points = new Float64Array(3 * nodes[0].length);
  nodes.forEach((values, d) => values.forEach((value, node) => (points[3 * node + d] = value)));
  return points;
}

function structuredGrid(grid: CurvilinearGrid): DataSet {
  return {
    type: 'StructuredGrid',
    attributes: { WholeExtent: extentOf(grid) },
    points: pointsThrough(grid.mesh.nodes),
  };
}

function unstructuredGrid({ triangulation: { x, y, corners } }: TriangleMesh): DataSet {
  return { type: 'UnstructuredGrid', attributes: {}, points: pointsThrough([x, y]), corners };
}

function rectilinearGrid(grid: StretchedGrid): DataSet {
  const edges = [0, 1, 2].map((axis) => (axis < grid.dimensions ? edgesOf(grid.axes[axis]) : Float64Array.of(0)));
  return { type: 'RectilinearGrid', attributes: { WholeExtent: extentOf(grid) }, edges };
}

function dataSetOf(grid: Grid): DataSet {
  if (grid.kind === 'triangles') return unstructuredGrid(grid);
  if (grid.kind === 'stretched') return rectilinearGrid(grid);
  return grid.kind === 'cartesian' ? imageData(grid) : structuredGrid(grid);
}

export const VTK_EXTENSIONS = [...Object.values(extensions), '.pvti', '.pvtr'];

export function vtkExtension(grid: Grid): string {
  return partitionOf(grid) ? `.p${extensions[grid.kind].slice(1)}` : extensions[grid.kind];
}

/** The arrays that follow the XML, each after its length in bytes. */
class AppendedData {
  private readonly arrays: { bytes: number; blocks: Iterable<Block> }[] = [];
  private offset = 0;

  /** Gives the element that refers to the array. */
  add(
    name: string,
    length: number,
    blocks: Iterable<Block>,
    components = 1,
    type: keyof typeof BYTES = 'Float64',
  ): string {
    const { offset } = this;
    const bytes = length * components * BYTES[type];
    this.arrays.push({ bytes, blocks });
    this.offset += BigUint64Array.BYTES_PER_ELEMENT + bytes;
    const attributes = { type, Name: name, NumberOfTuples: length, format: 'appended', offset };
    return `<DataArray ${xmlAttributes(components > 1 ? { ...attributes, NumberOfComponents: components } : attributes)}/>`;
  }

  *pieces(): Generator<NodeJS.ArrayBufferView> {
    for (const { bytes, blocks } of this.arrays) {
      yield BigUint64Array.of(BigInt(bytes));
      yield* blocks;
    }
  }
}

function cellsOf(corners: Int32Array, data: AppendedData): string {
  const count = corners.length / 3;
  const arrays = [
    data.add('connectivity', corners.length, [corners], 1, 'Int32'),
    data.add('offsets', count, [new Int32Array(count).map((_, cell) => 3 * (cell + 1))], 1, 'Int32'),
    data.add('types', count, [new Uint8Array(count).fill(TRIANGLE_CELL)], 1, 'UInt8'),
  ];
  return `      <Cells>${arrays.join('')}</Cells>`;
}

function opening(type: string): string {
  const byteOrder = endianness() === 'LE' ? 'LittleEndian' : 'BigEndian';
  const file = `<VTKFile type="${type}" version="1.0" byte_order="${byteOrder}" header_type="UInt64">`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${file}`;
}

/** The file that joins those of the blocks, whose paths from its own folder are `sources`. */
function parallelIndex(
  { whole, cuts }: Partition,
  time: number,
  fields: readonly string[],
  sources: readonly string[],
): string {
  const { type, attributes, edges } = dataSetOf(whole);
  const declare = (name: string): string => `<PDataArray ${xmlAttributes({ type: 'Float64', Name: name })}/>`;
  const timeAttributes = xmlAttributes({ type: 'Float64', Name: 'TimeValue', NumberOfTuples: 1, format: 'ascii' });
  return [
    opening(`P${type}`),
    `  <P${type} ${xmlAttributes({ ...attributes, GhostLevel: 0 })}>`,
    `    <FieldData><DataArray ${timeAttributes}>${time}</DataArray></FieldData>`,
    `    <PCellData ${xmlAttributes({ Scalars: fields[0] })}>`,
    ...fields.map((name) => `      ${declare(name)}`),
    '    </PCellData>',
    ...(edges ? [`    <PCoordinates>${AXIS_NAMES.map(declare).join('')}</PCoordinates>`] : []),
    ...sources.map(
      (Source, rank) => `    <Piece ${xmlAttributes({ Extent: extentOver(rangesOf(cuts, rank)), Source })}/>`,
    ),
    `  </P${type}>`,
    '</VTKFile>\n',
  ].join('\n');
}

function writeParallel(
  partition: Partition,
  solution: Solution,
  path: string,
  fields: readonly string[],
): Promise<void> {
  const { team } = partition;
  const extension = extensions[solution.grid.kind];
  const sourcesOf = (id: string): string[] =>
    Array.from({ length: team.size }, (_, rank) => piecePath(basename(path), id, rank, extension));
  return writeInPieces(
    team,
    path,
    (id) => writePieces(piecePath(path, id, team.rank, extension), vtkPieces(solution, fields)),
    (id) => writePieces(path, [parallelIndex(partition, solution.time, fields, sourcesOf(id))]),
  );
}

function* vtkPieces(solution: Solution, fields: readonly string[]): Generator<string | NodeJS.ArrayBufferView> {
  const { grid } = solution;
  const { type, attributes, points, edges, corners } = dataSetOf(grid);
  const piece: Record<string, string | number> =
    corners && points ? { NumberOfPoints: points.length / 3, NumberOfCells: grid.size } : { Extent: extentOf(grid) };
  const hidden = isEmbedded(grid) ? grid.mask.map((inside) => HIDDEN_CELL * (1 - inside)) : undefined;
  const data = new AppendedData();
  yield [
    opening(type),
    `  <${type} ${xmlAttributes(attributes)}>`,
    '    <FieldData>',
    `      ${data.add('TimeValue', 1, [Float64Array.of(solution.time)])}`,
    '    </FieldData>',
    `    <Piece ${xmlAttributes(piece)}>`,
    `      <CellData ${xmlAttributes({ Scalars: fields[0] })}>`,
    ...fields.map((name) => `        ${data.add(name, grid.size, blocksOf(solution, name))}`),
    ...(hidden ? [`        ${data.add('vtkGhostType', grid.size, [hidden], 1, 'UInt8')}`] : []),
    '      </CellData>',
    ...(points ? [`      <Points>${data.add('Points', points.length / 3, [points], 3)}</Points>`] : []),
    ...(edges
      ? [`      <Coordinates>${edges.map((list, d) => data.add('xyz'[d], list.length, [list])).join('')}</Coordinates>`]
      : []),
    ...(corners ? [cellsOf(corners, data)] : []),
    '    </Piece>',
    `  </${type}>`,
    '  <AppendedData encoding="raw">',
    '_',
  ].join('\n');
  yield* data.pieces();
  yield '\n  </AppendedData>\n</VTKFile>\n';
}

/**
 * Writes fields as cell data for ParaView or VisIt, bit for bit. `path` ends in `.vti`, or `.vtr` if the grid is
 * stretched, `.vts` if it is curvilinear, or `.vtu` for a mesh. A distributed run writes `.pvti` or `.pvtr`.
 */
export async function writeVtk<Field extends string>(
  solution: Solution<Field>,
  path: string,
  options?: WriteOptions<NoInfer<Field>>,
): Promise<void> {
  const fields = selectAlike('writeVtk', solution, options);
  const source = overGridOf(solution, fields);
  if (source.grid.dimensions > 3) {
    const remedy = 'Write the fields over space, or save a snapshot.';
    throw new SharpwaveError('INCOMPATIBLE', `writeVtk: ${fields[0]} has four axes, and VTK holds three. ${remedy}`);
  }
  const target = checkPath('writeVtk', path);
  const extension = vtkExtension(solution.grid);
  if (extname(target).toLowerCase() !== extension) {
    const cause = `readers know a VTK file of this grid by the extension ${extension}, but the path is ${show(path)}`;
    throw new SharpwaveError('INVALID_OPTION', `writeVtk: ${cause}. End it in ${extension}.`);
  }
  const partition = partitionOf(source.grid);
  await (partition ? writeParallel(partition, source, target, fields) : writePieces(target, vtkPieces(source, fields)));
}
