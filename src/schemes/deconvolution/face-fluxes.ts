// The change of a cell's mean by the fluxes through its faces. Equations are those of Harten and Chakravarthy (1991).
import { gaussPoints } from '../../math/quadrature.js';
import type { Method } from './evolution.js';
import { Evolution, WHOLE_STEP } from './evolution.js';
import type { Fields, Site, Value } from '../../kernels/formulas/formula.js';
import {
  added,
  along,
  CENTRE,
  fetched,
  ifPositive,
  least,
  mirroredSum,
  neighbour,
  scaled,
} from '../../kernels/formulas/formula.js';
import { subtracted } from '../../kernels/formulas/formula.js';
import type { Trace } from './laws.js';
import { Reconstruction } from './reconstruction.js';
import type { Measure } from './series.js';
import { CONSTANT, integralOver, OVER_CELL, termOf, TIME, valueAt } from './series.js';

/** A part of a face that gets one Riemann solve. */
interface Piece {
  readonly measures: readonly Measure[];
  /** On the low face of the cell. */
  readonly site: Site;
  readonly weight: number;
}

/** The whole face (4.6), or each of its Gauss points (4.3). Reversing the list along any axis mirrors it. */
function piecesOf({ faceMeans, order, dimensions }: Method, axis: number, isWholeStep: boolean): Piece[] {
  const site = { place: along(axis, -0.5), time: isWholeStep ? 0.5 : 0 };
  const measures = [OVER_CELL, OVER_CELL, OVER_CELL, isWholeStep ? integralOver(0, 1) : valueAt(0)];
  let pieces: Piece[] = [{ measures, site, weight: 1 }];
  if (faceMeans !== 'quadrature') return pieces;
  for (const other of [0, 1, 2, TIME]) {
    if (other === TIME ? !isWholeStep : other === axis || other >= dimensions) continue;
    pieces = pieces.flatMap(({ measures, site, weight }) =>
      gaussPoints(Math.ceil(order / 2)).map(({ place, weight: share }) => ({
        measures: measures.with(other, valueAt(other === TIME ? 0.5 + place : place)),
        site: other === TIME ? { ...site, time: 0.5 + place } : { ...site, place: along(other, place, site.place) },
        weight: weight * share,
      })),
    );
  }
  return pieces;
}

/** Sums over Gauss points one axis at a time, in an order that no mirror changes. */
function sumOfPieces(terms: readonly Fields[], points: number): Fields {
  if (terms.length === 1) return terms[0];
  const sums = Array.from({ length: terms.length / points }, (_, line) =>
    terms[0].map((_, field) => mirroredSum(terms.slice(line * points, (line + 1) * points).map((term) => term[field]))),
  );
  return sumOfPieces(sums, points);
}

/**
 * The rate of change (9.9), or its mean over a whole step (10.3). A cell whose polynomial is not physical at its centre
 * or on a face shows its mean to all its faces, and `fallbacks` is 1 there.
 */
export function rateOfChange(method: Method, means: Fields, isWholeStep: boolean): { rate: Fields; fallbacks: Value } {
  const { law, polynomials, spacings } = method;
  const reconstruction = new Reconstruction(method, law, means);
  const { state, fluxes, source } = new Evolution(
    method,
    means,
    reconstruction,
    reconstruction.polynomials(),
    WHOLE_STEP,
  );
  const faces = spacings.map((_, axis) =>
    piecesOf(method, axis, isWholeStep).map((piece) => ({
      ...piece,
      traces: [-0.5, 0.5].map((end): Trace => {
        const measures = piece.measures.with(axis, valueAt(end));
        const flux = method.faceMeans === 'quadrature' ? undefined : polynomials.measure(fluxes[axis], measures, axis);
        return { state: polynomials.measure(state, measures, axis), flux };
      }),
    })),
  );

  const states = [termOf(state, CONSTANT), ...faces.flat().flatMap(({ traces }) => traces.map(({ state }) => state))];
  const test = law.admits && states.map(law.admits).reduce(least);
  const admitted = (values: Fields, instead: () => Fields): Fields =>
    test === undefined ? values : values.map((value, n) => ifPositive(test, value, instead()[n]));

  const changes = faces.map((pieces, axis) => {
    const seen = ({ state, flux }: Trace, distance: number): Trace => ({
      state: neighbour(
        admitted(state, () => means),
        axis,
        distance,
      ),
      flux:
        flux &&
        neighbour(
          admitted(flux, () => law.fluxAt(means, axis, CENTRE)),
          axis,
          distance,
        ),
    });
    const terms = pieces.map(({ traces: [low, high], site, weight }) =>
      scaled(law.faceFlux(axis, seen(high, -1), seen(low, 0), site), weight),
    );
    const flux = sumOfPieces(terms, Math.ceil(method.order / 2));
    return scaled(subtracted(neighbour(flux, axis, 0), neighbour(flux, axis, 1)), 1 / spacings[axis]);
  });
  if (source) {
    const inTime = isWholeStep ? integralOver(0, 1) : valueAt(0);
    changes.push(neighbour(polynomials.measure(source, [OVER_CELL, OVER_CELL, OVER_CELL, inTime]), 0, 0));
  }
  return { rate: changes.reduce(added), fallbacks: test === undefined ? 0 : fetched(ifPositive(test, 0, 1)) };
}
