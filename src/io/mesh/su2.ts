// SU2's text format: keywords with an equals sign, each followed by its lines of numbers. Nodes count from 0.
import type { MeshArrays } from '../../grids/triangles/triangulation.js';
import { encodingRemedy } from '../text-file.js';
import type { Scanner } from './scanner.js';
import { WRITE_AGAIN } from './scanner.js';

/** VTK's numbers for the kinds of element. */
const [LINE, TRIANGLE, QUADRILATERAL] = [3, 5, 9];

function skipComments(text: Scanner): void {
  while (text.peek() === '%') text.skipLine();
}

function readKeyword(text: Scanner, what: string): [key: string, value: string] {
  skipComments(text);
  if (!text.hasMore()) throw text.cutShort(what);
  const line = text.restOfLine();
  const match = /^(\w+)\s*=([^%]*)/.exec(line);
  if (!match) throw text.unexpected(what, line);
  return [match[1].toUpperCase(), match[2].trim()];
}

function readValue(text: Scanner, key: string): string {
  const [found, value] = readKeyword(text, `${key}=`);
  if (found !== key) throw text.unexpected(`${key}=`, found);
  return value;
}

/** A partitioned file gives a second number, which is not needed. */
function countOf(text: Scanner, value: string, items: string, bytesEach: number): number {
  if (!/^\d+(\s|$)/.test(value)) throw text.unexpected(`the number of ${items}`, value);
  return text.checkFits(parseInt(value, 10), items, bytesEach);
}

/** Has `read` take the numbers that start each of `count` lines. An index may follow them. */
function readRows(text: Scanner, count: number, read: (row: number) => void): void {
  for (let row = 0; row < count; row++) {
    skipComments(text);
    const start = text.at;
    read(row);
    const end = text.bytes.indexOf(10, start);
    if (end >= 0 && end < text.at) {
      text.at = start;
      throw text.fault(`the line has too few numbers. ${WRITE_AGAIN}`);
    }
    text.skipLine();
  }
}

function readElements(text: Scanner, value: string, type: number): Int32Array {
  const [width, items] = type === TRIANGLE ? [3, 'triangles'] : [2, 'edges'];
  const nodes = new Int32Array(width * countOf(text, value, items, 2 * (width + 1)));
  readRows(text, nodes.length / width, (row) => {
    const found = text.integer('the type of an element');
    if (found === QUADRILATERAL) throw text.fault('this is a quadrilateral. Mesh again with triangles alone.');
    if (found !== type) throw text.unexpected(`type ${type}, for ${items}`, found);
    for (let n = 0; n < width; n++) {
      const node = text.size('the index of a node');
      if (node >= text.bytes.length) throw text.unexpected('the index of a node', node);
      nodes[width * row + n] = node;
    }
  });
  return nodes;
}

function readPoints(text: Scanner, value: string): Pick<MeshArrays, 'x' | 'y'> {
  const count = countOf(text, value, 'nodes', 4);
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  readRows(text, count, (node) => {
    x[node] = text.real('a coordinate');
    y[node] = text.real('a coordinate');
  });
  return { x, y };
}

function readMarkers(text: Scanner, value: string): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (let left = countOf(text, value, 'markers', 1); left > 0; left--) {
    const name = readValue(text, 'MARKER_TAG');
    const remedy = name === '' ? 'Give it one.' : encodingRemedy(name);
    if (remedy !== undefined) throw text.fault(`the marker has no name that can be read. ${remedy}`);
    groups.set(name, [...(groups.get(name) ?? []), ...readElements(text, readValue(text, 'MARKER_ELEMS'), LINE)]);
  }
  return groups;
}

/** Gives the arrays, or a complaint. Whatever follows the three lists, such as boxes for deformation, is not read. */
export function readSu2(text: Scanner): MeshArrays | string {
  let corners: Int32Array | undefined;
  let points: Pick<MeshArrays, 'x' | 'y'> | undefined;
  let groups: Map<string, number[]> | undefined;
  while (!corners || !points || !groups) {
    const [key, value] = readKeyword(text, !corners ? 'NELEM=' : !points ? 'NPOIN=' : 'NMARK=');
    if (key === 'NDIME' && value !== '2')
      throw text.fault(`NDIME is '${value}'. Use a mesh of a plane, with NDIME= 2.`);
    if (key === 'NZONE' && value !== '1') throw text.fault(`NZONE is '${value}'. Give each zone a file of its own.`);
    if (key === 'NELEM') corners = readElements(text, value, TRIANGLE);
    if (key === 'NPOIN') points = readPoints(text, value);
    if (key === 'NMARK') groups = readMarkers(text, value);
  }
  if (corners.length === 0) return 'it has no triangles. If Gmsh wrote it, add a Physical Surface.';
  const count = points.x.length;
  for (const [owner, nodes] of [['a triangle', corners] as const, ...groups]) {
    const stray = nodes.find((node) => node >= count);
    if (stray !== undefined) return `${owner} has the node ${stray}, but the last is ${count - 1}. Count nodes from 0.`;
  }
  return { ...points, corners, groups };
}
