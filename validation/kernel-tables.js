// What the tables of the kernel-based schemes share: a row gives the errors of orders 1 to 3.
import { solve } from './runs.js';

export const ORDERS = ['order 1', 'order 2', 'order 3'];

export async function largestError(problem) {
  const simulation = await solve(problem);
  return simulation.errors()[simulation.conservedFields[0]].max;
}

/** `problemOf` makes the problem for an order, a CFL number and a count of cells. */
export function errorTable(title, setup, check, problemOf, rows) {
  const run = async ({ CFL, cells }) => {
    const errors = {};
    for (const [index, name] of ORDERS.entries()) errors[name] = await largestError(problemOf(index + 1, CFL, cells));
    return errors;
  };
  return { title, setup, inputs: ['CFL', 'cells'], outputs: ORDERS, check, rows, run };
}

export const byOrder = (...checks) => Object.fromEntries(ORDERS.map((name, index) => [name, checks[index]]));
