// The ways through time that need the structure of one line: the theta method, and steps along characteristics.
import { exactly } from '../../core/moment.js';
import type { BandedMatrix } from '../../kernels/banded-matrix.js';
import { cellAt, placeOf } from '../../kernels/banded-plan.js';
import type { WholeStep } from '../../steppers/whole-step.js';
import { bandOf } from './face-system.js';
import { range } from './formulas.js';
import type { PadeOperator } from './operator.js';

/** At each place of a line: a face's value and derivative, and the mean of the cell after it. */
const [SLOTS, MEAN] = [3, 2];

/** Faces and means are solved for together, which keeps the matrix banded. */
export function thetaStep(operator: PadeOperator, theta: number): WholeStep {
  const { layout, terms, context } = operator;
  const [line] = operator.fluxes;
  const [cells, { origin }] = [line.widths.length, layout];
  const size = SLOTS * (line.isPeriodic ? cells : cells + 1);
  const slotOf = (place: number, slot: number): number =>
    SLOTS * placeOf(line.isPeriodic ? cellAt(place, cells, true) : place, cells, line.isPeriodic) + slot;
  const [before, after, values] = [
    new Float64Array(layout.planeLength),
    new Float64Array(layout.planeLength),
    new Float64Array(size),
  ];
  const isWall = (face: number): boolean => face % cells === 0 && context.sides[face / cells].condition === 'wall';
  let factored: { dt: number; matrix: BandedMatrix } | undefined;

  function matrixFor(dt: number): BandedMatrix {
    const entries = line.systems.flatMap(({ equations }) =>
      equations.flatMap(({ face, plane, unknowns, means }) => [
        ...unknowns.map((term) => [slotOf(face, plane), slotOf(term.face, term.plane), term.weight]),
        ...means.map(({ cell, weight }) => [slotOf(face, plane), slotOf(cell, MEAN), -weight]),
      ]),
    );
    const isUsed = new Set(entries.map(([row]) => row));
    for (const row of range(0, size)) if (!isUsed.has(row)) entries.push([row, row, 1]);
    line.widths.forEach((width, cell) => {
      for (const face of [cell, cell + 1].filter((at) => !isWall(at))) {
        const weight = ((face === cell ? -theta : theta) * dt) / width;
        const speed = line.speedAt(origin + (line.isPeriodic ? face % cells : face));
        entries.push([slotOf(cell, MEAN), slotOf(face, 0), weight * speed]);
        entries.push([slotOf(cell, MEAN), slotOf(face, 1), (-weight * terms.diffusivity) / width]);
      }
    });
    return bandOf(context.kernels, size, entries);
  }

  return ({ values: start }, time, dt, { values: end }) => {
    if (theta < 1) operator.apply(start, exactly(time), before);
    operator.apply(start, exactly(time + dt), after);
    if (factored?.dt !== dt || terms.velocityField) factored = { dt, matrix: matrixFor(dt) };
    values.fill(0);
    for (let cell = 0; cell < cells; cell++) {
      values[slotOf(cell, MEAN)] = dt * ((1 - theta) * before[origin + cell] + theta * after[origin + cell]);
    }
    factored.matrix.solve(values);
    for (let cell = 0; cell < cells; cell++) end[origin + cell] = start[origin + cell] + values[slotOf(cell, MEAN)];
  };
}

/** The mean from `from` to `to` of the parabola on [0, 1] that has these end values and this mean. */
function parabolaMean(first: number, last: number, mean: number, from: number, to: number): number {
  const middle = (from + to) / 2;
  return (
    first +
    (last - first) * middle +
    6 * (mean - (first + last) / 2) * (middle - (from * from + from * to + to * to) / 3)
  );
}

/** The end of Section 5: a face's flux is the mean of a parabola over what crosses it in the step. */
export function characteristicStep(operator: PadeOperator, span: 1 | 2): WholeStep {
  const [line] = operator.fluxes;
  const [cells, { origin }, speed] = [line.widths.length, operator.layout, line.speedAt(0)];
  const wind = speed < 0 ? -1 : 1;
  const inflow = wind > 0 ? 0 : cells;
  const crossing = new Float64Array(cells + 1);
  return ({ values: start }, time, dt, { values: end }) => {
    const courant = (Math.abs(speed) * dt) / line.widths[0];
    // Simpson's rule for the data. The last call leaves the faces at the start of the step.
    const [late, middle, early] = (line.isPeriodic ? [0] : [1, 0.5, 0]).map((share) => {
      line.writeFaces(start, exactly(time + share * dt));
      return line.fluxes[origin + inflow];
    });
    const wrapped = (place: number): number => origin + (line.isPeriodic ? cellAt(place, cells, true) : place);
    for (let face = 0; face <= cells; face++) {
      // The parabola runs downwind from this face, over `span` cells.
      const back = span === 2 && !line.isPeriodic && face === cells - inflow ? 2 : 1;
      const first = face - wind * back;
      const meanOf = (cell: number): number => start[wrapped(first + wind * cell - Number(wind < 0))];
      crossing[face] =
        !line.isPeriodic && face === inflow
          ? (early + 4 * middle + late) / 6
          : parabolaMean(
              line.fluxes[wrapped(first)],
              line.fluxes[wrapped(first + wind * span)],
              (meanOf(0) + meanOf(span - 1)) / 2,
              (back - courant) / span,
              back / span,
            );
    }
    for (let cell = 0; cell < cells; cell++)
      end[origin + cell] = start[origin + cell] - wind * courant * (crossing[cell + 1] - crossing[cell]);
  };
}
