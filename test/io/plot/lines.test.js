import { readdirSync } from 'node:fs';

import fc from 'fast-check';
import { plot, plotConvergence, plotHistory } from 'sharpwave';
import { describe, expect, test } from 'vitest';

import { linearScale, logScale } from '../../../dist/io/plot/scale.js';
import { folder, freshPath, MAGENTA, numberOf, readPicture, readSvg, solutionOf } from './pictures.js';

const line = (formula, cells = 20, options) => solutionOf([[0, 1, cells]], { u: formula }, options);
const svgOf = (solution, options, reading) => readSvg((path) => plot(solution, path, options), reading);

function expectOnCurve(points, formula, digits = 3) {
  expect(points.length).toBeGreaterThan(1);
  for (const [x, y] of points) expect(y).toBeCloseTo(formula(x), digits);
}

describe('plot in 1D', () => {
  test('draws the first field and its exact solution where the axes say they are', async () => {
    const solution = solutionOf([[-1, 3, 8]], { a: (x) => x / 2, b: () => 0 }, { exact: { a: (x) => 1 - x / 4 } });
    const { panel, x, texts, warnings } = await svgOf(solution);
    const [[computed]] = panel.lines('series');
    expect(computed.map(([at]) => Number(at.toFixed(3)))).toEqual([-0.75, -0.25, 0.25, 0.75, 1.25, 1.75, 2.25, 2.75]);
    expectOnCurve(computed, (at) => at / 2);
    expectOnCurve(panel.lines('exact')[0][0], (at) => 1 - at / 4);
    expect([x.title, panel.y.title, warnings]).toEqual(['x', 'a', []]);
    expect(texts).toEqual(expect.arrayContaining(['t = 0.25', 'computed', 'exact']));
    expect((await svgOf(solution, { exact: false })).panel.lines('exact')).toEqual([]);
  });

  test('the PNG has the line, and text without a system font', async () => {
    const write = (title) =>
      readPicture((path) =>
        plot(
          line((x) => x * x, 400),
          path,
          { title },
        ),
      );
    const [short, long] = [await write('I'), await write('A much longer title')];
    expect(short.colourAt(0.5, 0.25)).toEqual([0, 114, 178]);
    expect(short.colourAt(0.5, 0.75)).toEqual([255, 255, 255]);
    expect(long.png.count([0, 0, 0]) - short.png.count([0, 0, 0])).toBeGreaterThan(300);
  });

  test('stacks fields, each on its own scale', async () => {
    const { panels } = await svgOf(solutionOf([[0, 1, 9]], { a: (x) => x, b: (x) => -3 * x }), { field: ['b', 'a'] });
    expect(panels.map(({ y }) => y.title)).toEqual(['b', 'a']);
    expectOnCurve(panels[0].lines('series')[0][0], (x) => -3 * x);
    expectOnCurve(panels[1].lines('series')[0][0], (x) => x);
  });

  test('compares solutions, with one exact line for each time', async () => {
    const exact = { u: (x) => x };
    const pair = { coarse: line((x) => 1 - x, 5, { exact }), fine: line((x) => x / 2, 30, { exact }) };
    const { panel, texts } = await svgOf(pair);
    expectOnCurve(panel.lines('series')[0][0], (x) => 1 - x);
    expectOnCurve(panel.lines('series')[1][0], (x) => x / 2);
    expect(panel.lines('exact').map(([points]) => points.length)).toEqual([30]);
    expect(texts).toEqual(expect.arrayContaining(['coarse', 'fine', 'exact']));

    const later = await svgOf({ ...pair, coarse: { ...pair.coarse, time: 1 } });
    expect(later.panel.lines('exact')).toHaveLength(2);
    expect(later.texts).toEqual(expect.arrayContaining(['coarse, t = 1', 'fine, t = 0.25']));
  });

  test('a million points make a small file that keeps a one-point spike', async () => {
    const solution = line((x) => (Math.abs(x - 0.3000005) < 1e-7 ? 5 : Math.sin(9 * x)), 1e6);
    const { panel, source } = await svgOf(solution);
    expect(source.length).toBeLessThan(200_000);
    expect(Math.max(...panel.lines('series')[0][0].map(([, y]) => y))).toBeCloseTo(5, 3);
  });

  test.each([
    [(x) => 4e-24 * x, 'u / 10⁻²⁴', (x) => 4 * x],
    [(x) => 4e300 * x, 'u / 10³⁰⁰', (x) => 4 * x],
    [(x) => 1.79e308 * (2 * x - 1), 'u / 10³⁰⁸', (x) => 1.79 * (2 * x - 1)],
    [(x) => 4e-315 * x, 'u / 10⁻³¹⁵', (x) => 4 * x],
    [(x) => -1.4 + 4e-10 * x, '(u + 1.4) / 10⁻¹⁰', (x) => 4 * x],
  ])('puts an awkward magnitude into the title of the axis: %s', async (formula, title, shown) => {
    const { panel } = await svgOf(line(formula));
    expect(panel.y.title).toBe(title);
    expectOnCurve(panel.lines('series')[0][0], shown);
  });

  test.each([0, 3, -2.5])('says that a field is the constant %s', async (value) => {
    const { panel, texts } = await svgOf(line(() => value));
    expectOnCurve(panel.lines('series')[0][0], () => value);
    expect(texts).toContain(`Every value of u shown is ${String(value).replace('-', '−')}.`);
  });

  test('breaks the line at values that are not finite, marks them and counts them', async () => {
    const solution = line((x) => (x > 0.4 && x < 0.5 ? NaN : x > 0.95 ? Infinity : x));
    const { panel, warnings, texts, png, x } = await readPicture((path) => plot(solution, path, { remarks: false }));
    expect(panel.lines('series')[0].map((piece) => piece.length)).toEqual([8, 9]);
    expect(warnings).toEqual(['u: 3 values not finite, marked in magenta.']);
    expect(texts).toContain(warnings[0]);
    expect(png.at(x.pixelOf(0.425), panel.top + panel.height - 4)).toEqual(MAGENTA);
    expect((await svgOf(line(() => NaN))).warnings).toEqual(['u: 20 values not finite, marked in magenta.']);
    const compared = await svgOf({ sound: line((at) => at), broken: solution });
    expect(compared.warnings).toEqual(['u of broken: 3 values not finite, marked in magenta.']);
  });

  test('keeps to a range and says what it hides', async () => {
    const solution = line((x) => (x > 0.9 ? 1e300 : x), 400);
    const { panel, texts, colourAt } = await readPicture((path) => plot(solution, path, { range: [0, 2] }));
    expect(panel.y.valueAt(panel.top)).toBeCloseTo(2, 9);
    expect(colourAt(0.5, 0.5)).toEqual([0, 114, 178]);
    expect(texts).toContain('u runs from 0.00125 to 10³⁰⁰, beyond the range shown.');
  });

  test("users' text stays text", async () => {
    const [name, label, title] = ['a<b & c', '"]}; datum.x', '</text><script>$&</script>'];
    const { texts, source } = await svgOf(
      { [label]: solutionOf([[0, 1, 4]], { [name]: (x) => x }) },
      { title: `${title}\0` },
    );
    expect(texts).toEqual(expect.arrayContaining([name, label, `${title} `]));
    expect(source).not.toContain('<script');
  });
});

test('every tick label is true to its position, on any range', () => {
  const ends = fc.tuple(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.double({ min: 1e-3, max: 1e3, noNaN: true }),
  );
  fc.assert(
    fc.property(ends, fc.boolean(), fc.integer({ min: 2, max: 8 }), ([from, growth], log, count) => {
      const to = from + Math.abs(from) * growth;
      fc.pre(Number.isFinite(to) && Math.abs(from) > 1e-300 && (!log || from > 0));
      const scale = (log ? logScale : linearScale)('u', from, to);
      const [, factor = '1'] = scale.title.split(' / ');
      const ticks = scale.ticks(count).filter(({ label }) => label !== '');
      expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
      expect(ticks.length).toBeGreaterThan(1);
      for (const { label, position } of ticks)
        expect(scale.position(numberOf(label) * numberOf(factor))).toBeCloseTo(position, 9);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

describe('plotHistory', () => {
  const time = [0, 1, 2, 4, 8];
  const history = { time, energy: time.map((t) => Math.exp(-2 * t)), mass: Float64Array.of(1, 1, 0, 2, 2) };

  test('shows decay on a log scale, and counts what that cannot show', async () => {
    const { panel, warnings, texts } = await readSvg((path) => plotHistory(history, path, { log: true }), {
      logY: true,
    });
    const [[energy], mass] = panel.lines('series');
    expectOnCurve(
      energy.map(([t, value]) => [t, Math.log(value)]),
      (t) => -2 * t,
    );
    expect(mass.map((piece) => piece.length)).toEqual([2, 2]);
    expect(warnings).toEqual(['mass: 1 value zero or negative on a log scale, marked in magenta.']);
    expect(texts).toEqual(expect.arrayContaining(['energy', 'mass']));
  });

  test('chooses and stacks columns', async () => {
    const { panels } = await readSvg((path) =>
      plotHistory(history, path, { column: ['mass', 'energy'], stacked: true }),
    );
    expect(panels.map(({ y }) => y.title)).toEqual(['mass', 'energy']);
    expectOnCurve(panels[1].lines('series')[0][0], (t) => Math.exp(-2 * t));
  });
});

const row = (n, l1 = n ** -3) => ({ cells: [4, n], errors: { u: { l1, l2: 2 * n ** -2.5, max: 5 / n } } });

describe('plotConvergence', () => {
  const read = (rows, options) => readSvg((path) => plotConvergence(rows, path, options), { logX: true, logY: true });
  const slopeOf = ([[x0, y0], [x1, y1]]) => Math.log(y1 / y0) / Math.log(x1 / x0);

  test('draws each norm with its order, along the refined axis, from rows in any order', async () => {
    const { panel, texts, x } = await read([row(30), row(10), row(75)]);
    expect(x.labels).toEqual(['10', '30', '75']);
    expectOnCurve(
      panel.lines('series')[0][0].map(([n, error]) => [n, error * n ** 3]),
      () => 1,
      2,
    );
    expect(texts).toEqual(expect.arrayContaining(['L₁, order 3.00', 'L₂, order 2.50', 'max, order 1.00', 'slope −3']));
    expect(slopeOf(panel.lines('guide')[0][0])).toBeCloseTo(-3, 2);
  });

  test('takes a norm and slopes', async () => {
    const { panel } = await read([row(10), row(20)], { norm: 'max', slopes: [1, 2] });
    expect(panel.lines('series').map(([points]) => slopeOf(points).toFixed(2))).toEqual(['-1.00']);
    expect(panel.lines('guide').map(([points]) => slopeOf(points).toFixed(2))).toEqual(['-1.00', '-2.00']);
  });

  test('claims no order from an error of zero', async () => {
    const { texts, warnings } = await read([row(10), row(20, 0)]);
    expect(texts).toContain('L₁');
    expect(warnings).toEqual(['l1 error in u: 1 value zero or negative on a log scale, marked in magenta.']);
  });
});

const [curve, square] = [
  line((x) => x),
  solutionOf(
    [
      [0, 1, 2],
      [0, 1, 2],
    ],
    { u: (x) => x },
  ),
];
test.each([
  ['INVALID_OPTION', /must end in .png or .svg/, () => plot(curve, freshPath('jpg'))],
  ['INVALID_OPTION', /Did you mean 'colourMap'/, (path) => plot(square, path, { colorMap: 'magma' })],
  ['INVALID_OPTION', /keyed by their labels/, (path) => plot([curve], path)],
  ['INVALID_OPTION', /the lower first/, (path) => plot(curve, path, { range: [1, 1] })],
  ['INVALID_OPTION', /positive with log/, (path) => plot(curve, path, { range: [0, 1], log: true })],
  ['INVALID_OPTION', /no axis 'z'/, (path) => plot(square, path, { slice: { z: 0 } })],
  ['INVALID_OPTION', /fixes every axis/, (path) => plot(curve, path, { slice: { x: 0 } })],
  ['INVALID_OPTION', /no room/, (path) => plot({ ['long'.repeat(20)]: curve }, path, { width: 200 })],
  ['OUT_OF_RANGE', /y from 0 to 1/, (path) => plot(square, path, { slice: { y: 2 } })],
  ['UNKNOWN_FIELD', /Did you mean 'u'/, (path) => plot(curve, path, { field: 'U' })],
  ['INCOMPATIBLE', /contours is for maps/, (path) => plot(curve, path, { contours: 3 })],
  ['INCOMPATIBLE', /Give a slice/, (path) => plot({ a: square, b: square }, path)],
  ['INCOMPATIBLE', /Add contours/, (path) => plot(square, path, { colourMap: 'none' })],
  ['INVALID_DATA', /has 3 values/, (path) => plot({ ...curve, field: () => new Float64Array(3) }, path)],
  ['TOO_LARGE', /pixelRatio/, (path) => plot(square, path, { width: 4000, pixelRatio: 6 })],
  ['UNKNOWN_FIELD', /no column 'time'/, (path) => plotHistory({ t: [0], a: [1] }, path)],
  ['INVALID_DATA', /has 1 values, but time has 2/, (path) => plotHistory({ time: [0, 1], a: [1] }, path)],
  ['INVALID_DATA', /array of numbers/, (path) => plotHistory({ time: [0, 1], a: [1, null] }, path)],
  ['INVALID_DATA', /finite/, (path) => plotHistory({ time: [0, NaN], a: [1, 2] }, path)],
  ['INVALID_DATA', /two or more rows/, (path) => plotConvergence([row(10)], path)],
  ['INVALID_DATA', /each grid once/, (path) => plotConvergence([row(10), row(10)], path)],
  ['UNKNOWN_FIELD', /no field 'p'/, (path) => plotConvergence([row(10), row(20)], path, { field: 'p' })],
])('refuses with %s %s, and writes nothing', async (code, message, call) => {
  const before = readdirSync(folder());
  await expect(call(freshPath('png'))).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  expect(readdirSync(folder())).toEqual(before);
});
