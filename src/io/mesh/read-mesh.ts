import { SharpwaveError } from '../../core/errors.js';
import { TriangleMesh } from '../../grids/triangles/mesh.js';
import type { MeshArrays } from '../../grids/triangles/triangulation.js';
import { Triangulation } from '../../grids/triangles/triangulation.js';
import { checkPath } from '../files.js';
import { readBytes, textOf } from '../text-file.js';
import { GMSH_REMEDY, readGmsh } from './gmsh.js';
import { Scanner } from './scanner.js';
import { readSu2 } from './su2.js';

/** Enough to get past any comments at the top. */
const headOf = (bytes: Buffer): string => bytes.toString('latin1', 0, 2 ** 16);

function whatElse(path: string, head: string): string {
  if (head.trim() === '') return `it is empty. ${GMSH_REMEDY}`;
  if (/\.geo$/i.test(path)) return 'it is a geometry, and not yet a mesh. Run gmsh -2 on it, and read the .msh file.';
  return `it has neither Gmsh's $MeshFormat nor SU2's NDIME=. ${GMSH_REMEDY}`;
}

/**
 * Reads a mesh of triangles from a Gmsh file (version 2.2 or 4.1, text or binary) or an SU2 text file. Physical curves
 * and markers become the groups of its boundary, and fields are in the order of the file's triangles.
 */
export async function readMesh(path: string | URL): Promise<TriangleMesh> {
  const source = checkPath('readMesh', path);
  const refuse = (complaint: string): SharpwaveError => new SharpwaveError('INVALID_FILE', `'${source}': ${complaint}`);
  const build = (arrays: MeshArrays | string, numberOf: (cell: number) => number): TriangleMesh => {
    if (typeof arrays === 'string') throw refuse(arrays);
    return new TriangleMesh(new Triangulation(arrays, { refuse, numberOf }));
  };

  let bytes = await readBytes(source);
  const isBinary = /^\$MeshFormat\s+[\d.]+\s+1\s/m.test(headOf(bytes));
  if (!isBinary) bytes = Buffer.from(textOf(source, bytes));
  const [head, scanner] = [headOf(bytes), new Scanner(source, bytes, isBinary)];
  if (head.includes('$MeshFormat')) {
    const content = readGmsh(scanner);
    return build(content.toArrays(), (cell) => content.numbers[cell]);
  }
  if (/^[ \t]*NDIME[ \t]*=/im.test(head)) return build(readSu2(scanner), (cell) => cell);
  throw refuse(whatElse(source, head));
}
