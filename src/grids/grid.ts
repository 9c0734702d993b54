import type { CartesianGrid, StretchedGrid } from './cartesian.js';
import type { CurvilinearGrid } from './curvilinear.js';
import type { TriangleMesh } from './triangles/mesh.js';

/** Any grid. Code that needs more than the members they all share switches on `kind`. */
export type Grid = CartesianGrid | StretchedGrid | CurvilinearGrid | TriangleMesh;
