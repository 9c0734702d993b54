import { embeddedGrid, hamiltonians, hamiltonJacobi } from 'sharpwave';

import { greatest } from './numbers.js';

export const unit = (count, more) => ({ from: 0, to: 1, cells: count, ...more });
export const uneven = (count) => unit(count, { map: (s) => s + 0.1 * Math.sin(2 * Math.PI * s) });
export const annulus = (count) => {
  const axis = { from: -1, to: 1, cells: count };
  return embeddedGrid({ x: axis, y: axis, levelSet: ({ x, y }) => Math.max(x * x + y * y - 1, 0.1 - x * x - y * y) });
};
export const carried = (velocity) => hamiltonJacobi({ hamiltonian: hamiltonians.linear({ velocity }) });
export const sizeOf = (sim) => greatest(sim.field(sim.conservedFields[0]).map(Math.abs));
