import type { Airfoil } from '../../grids/airfoil.js';
import type { CurvilinearGrid } from '../../grids/curvilinear.js';
import { checkPath } from '../files.js';

/** Reads an airfoil's coordinates in the Selig or Lednicer layout, or as a table of x, upper y and lower y. */
export async function readAirfoil(path: string | URL): Promise<Airfoil> {
  const { loadAirfoil } = await import('./airfoil-file.js');
  return loadAirfoil(checkPath('readAirfoil', path));
}

/** Reads a 2D Plot3D grid of one block, as text or binary. It finds the layout, and a wake cut, by itself. */
export async function readPlot3d(path: string | URL): Promise<CurvilinearGrid> {
  const { loadPlot3d } = await import('./plot3d-grid.js');
  return loadPlot3d(checkPath('readPlot3d', path));
}
