import { SharpwaveError } from '../core/errors.js';
import { optionsOf, parseOptions, satisfying, text } from '../core/options.js';
import { brief, show } from '../core/text.js';
import type { Outline, OutlinePoint, Refusal } from './airfoil-outline.js';
import { outlineOf } from './airfoil-outline.js';
import { numberList } from './curvilinear.js';

/** Options of `airfoil`. */
export interface AirfoilOptions {
  /** The points around the section, from the trailing edge back to it, in either direction and any unit. */
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  name?: string;
}

/** A section of chord 1, with its nose at x = 0 and a closed trailing edge at (1, 0). */
export interface Airfoil {
  readonly role: 'airfoil';
  readonly name: string;
  /** From the trailing edge over the upper surface, and back along the lower. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** The chord of the given points, in their unit. */
  readonly givenChord: number;
  /** How far the given trailing edge was open, in chords. It has been closed. */
  readonly trailingEdgeGap: number;
  readonly description: string;
}

function fromOutline(name: string, { points, givenChord, trailingEdgeGap }: Outline): Airfoil {
  const closed = trailingEdgeGap > 0 ? `, with a trailing edge of ${brief(trailingEdgeGap)} chords closed` : '';
  return Object.freeze({
    role: 'airfoil',
    name,
    x: Object.freeze(points.map(({ x }) => x)),
    y: Object.freeze(points.map(({ y }) => y)),
    givenChord,
    trailingEdgeGap,
    description: `${name}: ${points.length} points${closed}`,
  });
}

export function airfoilThrough(name: string, points: readonly OutlinePoint[], refusal: Refusal): Airfoil {
  return fromOutline(name, outlineOf(points, refusal));
}

const schema = optionsOf({ x: numberList, y: numberList, name: text.default('airfoil') });

/** An airfoil through your own points. */
export function airfoil(options: AirfoilOptions): Airfoil {
  const { x, y, name } = parseOptions('airfoil', schema, options);
  const refusal: Refusal = (complaint, point) =>
    new SharpwaveError('INVALID_DATA', `airfoil: ${point ? `at index ${point.origin}, ` : ''}${complaint}`);
  if (x.length !== y.length) throw refusal(`x has ${x.length} numbers and y has ${y.length}. Give as many of each.`);
  const points = Array.from(x, (along, origin) => {
    const point = { x: along, y: y[origin], origin } as OutlinePoint;
    if (Number.isFinite(point.x) && Number.isFinite(point.y)) return point;
    throw refusal(`the point is (${show(point.x)}, ${show(point.y)}). Give finite numbers.`, point);
  });
  return airfoilThrough(name, points, refusal);
}

const NACA_NAME = /^\s*(?:naca[\s-]*)?(\d)(\d)(\d\d)\s*$/i;
const NACA_INTERVALS = 200;
const nacaSchema = satisfying<string>(
  "a string of four digits, such as '0012' or 'NACA 2412'",
  (value) => typeof value === 'string' && NACA_NAME.test(value),
);

/** A NACA four-digit section. The last coefficient of the thickness is 0.1036, which closes the trailing edge. */
export function naca(name: string): Airfoil {
  const digits = NACA_NAME.exec(parseOptions('naca', nacaSchema, name))?.slice(1) ?? [];
  const [camber, crest, thickness] = [Number(digits[0]) / 100, Number(digits[1]) / 10, Number(digits[2]) / 100];
  if (thickness === 0 || (camber > 0 && crest === 0)) {
    const cause = thickness === 0 ? 'has no thickness' : 'has its greatest camber at the nose';
    const remedy = thickness === 0 ? 'The last two digits must be 01 or more.' : 'The second digit must be 1 or more.';
    throw new SharpwaveError('INVALID_OPTION', `naca: ${show(name)} ${cause}. ${remedy}`);
  }
  const points = Array.from({ length: 2 * NACA_INTERVALS + 1 }, (_, origin) => {
    const side = Math.sign(NACA_INTERVALS - origin);
    const root = Math.sin((Math.PI * Math.abs(NACA_INTERVALS - origin)) / (2 * NACA_INTERVALS));
    const x = root * root;
    if (x === 1) return { x, y: 0, origin };
    const half = 5 * thickness * (0.2969 * root - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
    const bend = camber / (x < crest ? crest : 1 - crest) ** 2;
    const angle = Math.atan(2 * bend * (crest - x));
    const meanLine = camber - bend * (x - crest) ** 2;
    return { x: x - side * half * Math.sin(angle), y: meanLine + side * half * Math.cos(angle), origin };
  });
  return fromOutline(`NACA ${digits.join('')}`, { points, givenChord: 1, trailingEdgeGap: 0 });
}
