import { writeFileSync } from 'node:fs';

import { cMesh, naca, readAirfoil, readPlot3d } from 'sharpwave';
import { expect, test } from 'vitest';

import { fileWith } from '../support/folders.js';
import { largestDifference } from '../support/numbers.js';
import { expectRefusal } from '../support/runs.js';
import { expectSoundOrRefused, spoilt } from '../support/spoilt.js';

const places = [0, 0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9, 0.95, 1];
const upper = places.map((x) => [x, Number((0.2 * Math.sqrt(x) * (1 - x)).toFixed(5))]);
const lower = upper.map(([x, y]) => [x, 0 - y / 2]);
const selig = [...upper.toReversed(), ...lower.slice(1)];
const lines = (points, between = ' ') => points.map((point) => point.join(between)).join('\n');
const read = (content) => readAirfoil(fileWith(content, 'wing.dat'));

test.each(
  Object.entries({
    'no title': lines(selig),
    'a title of numbers, and CRLF': `0012\n${lines(selig, '\t')}\n\n`.replaceAll('\n', '\r\n'),
    'commas under a header': `x,y\n${lines(selig, ',')}`,
    'named columns': `note,y,x\n${lines(
      selig.map(([x, y]) => ['ok', y, x]),
      ',',
    )}`,
    'decimal commas': lines(selig, ';').replaceAll('.', ','),
    'the lower surface first': lines(selig.toReversed()),
    'chord 100, moved': lines(selig.map(([x, y]) => [100 * x + 7, 100 * y + 3])),
    Lednicer: `Wing\n10. 10.\n\n${lines(upper)}\n\n${lines(lower)}\n`,
    'Lednicer, miscounted': `Wing\n11 10\n${lines(upper)}\n${lines(lower)}\n`,
    'headed surfaces from the tail': `Upper\n${lines(upper.toReversed())}\nLower\n${lines(lower.toReversed())}`,
    'a loop from the nose': lines([...upper, ...lower.toReversed()]),
    'the trailing edge once': lines(selig.slice(0, -1)),
    'a domain and a note': `Wing\n-2 3 -2.5 3.5\n${lines(selig)}\n\n12 points were smoothed in 1987`,
    'three columns': lines(upper.map(([x, y], k) => [x, y, lower[k][1]])),
    'a curve in space': lines(selig.map(([x, y]) => [x, 0, y])),
    'an open edge with its base': lines([
      [1, 0],
      ...selig.map(([x, y], k) => [x, y + Math.sign(9 - k) * 0.002 * x ** 4]),
      [1, 0],
    ]),
  }),
)('an airfoil file with %s gives the same section', async (name, content) => {
  const { x, y, trailingEdgeGap } = await read(content);
  expect(
    largestDifference(
      [...x, ...y],
      [0, 1].flatMap((d) => selig.map((point) => point[d])),
    ),
  ).toBeLessThan(1e-15);
  expect(trailingEdgeGap).toBeCloseTo(name.includes('open') ? 0.004 : 0, 15);
});

test('an airfoil is named by its title, or else by its file', async () => {
  expect((await read(` E387  (smoothed)\n${lines(selig)}`)).name).toBe('E387 (smoothed)');
  expect((await read(lines(selig))).name).toBe('wing');
});

test.each([
  [lines(selig.with(4, ['0.5', 'O.07'])), /line 5: '0.5 O.07' is not 2 numbers/],
  [lines(selig.with(0, ['NaN', '0.0'])), /line 1: /],
  [lines(selig.with(4, ['#DIV/0!', 0.07])), /line 5: /],
  [lines(selig.with(14, [0.5, '(0.035)'])), /line 15: /],
  [lines(selig.with(18, [1])), /line 19: '1' is not 2 numbers/],
  [lines(selig.with(4, [0.05, 0.07])), /line 5: the surface turns back/],
  [lines(selig.with(14, [0.5, 0.3])), /line 1?5: the upper and lower surfaces cross, at 50%/],
  [lines(selig.slice(0, 15)), /line 15: a surface ends at x = 0.5/],
  [lines(upper), /line 1: a surface ends/],
  [lines(selig.map(([x, y]) => [x, 100 * y])), /chords thick/],
  [lines(selig.map(([x]) => [x, 0])), /no area/],
  ['<html>Not found</html>', /no coordinates/],
])('what is no airfoil is refused: %#', (content, message) =>
  expectRefusal(() => read(content), 'INVALID_FILE', message),
);

const mesh = cMesh({ airfoil: naca('2412'), cells: [20, 3], wallSpacing: 0.05, farField: 2 });
const [x, y] = ['x', 'y'].map((name) => [...mesh.nodes(name)]);
const all = (value) => x.map(() => value);
const reorder = (ni, nodeAt) =>
  [x, y].map((values) => values.map((_, n) => values[nodeAt(n % ni, Math.floor(n / ni))]));
const text = (...rows) => lines(rows);

function binary(records, { little = true, size = 8, markers = true } = {}) {
  const pack = (values, kind, width) => {
    const view = new DataView(new ArrayBuffer(width * values.length));
    values.forEach((value, n) => view[`set${kind}${8 * width}`](n * width, value, little));
    return Buffer.from(view.buffer);
  };
  return Buffer.concat(
    records.flatMap(({ reals = [], integers = [] }) => {
      const body = Buffer.concat([pack(reals, 'Float', size), pack(integers, 'Int', 4)]);
      return markers ? [pack([body.length], 'Int', 4), body, pack([body.length], 'Int', 4)] : [body];
    }),
  );
}
const records = [{ integers: [1] }, { integers: [21, 4] }, { reals: [...x, ...y] }];

test.each(
  Object.entries({
    'a single-grid header': text([21, 4], x, y),
    "Fortran's exponents and repeats": `1\n21, 4, 1\n${[...x, ...y].map((v) => v.toExponential().replace('e', 'D'))}\n84*0.0`,
    blanks: text([1], [21, 4], x, y, all(1)),
    'two planes across y': text([1], [21, 4, 2], x, x, all(0), all(-1), y, y),
    'the upper side first': text([21, 4], ...reorder(21, (i, j) => 20 - i + 21 * j)),
    'the body on xMax': text([4, 21], ...reorder(4, (i, j) => j + 21 * (3 - i))),
    'Fortran records': binary(records),
    'single big-endian records with blanks': binary(records.with(2, { ...records[2], integers: all(1) }), {
      little: false,
      size: 4,
    }),
    'a plain stream': binary(records.slice(1), { markers: false }),
  }),
)('a Plot3D file with %s gives the same C-mesh', async (name, content) => {
  const grid = await readPlot3d(fileWith(content, 'grid.x'));
  const round = name.includes('single big') ? Math.fround : Number;
  expect(grid.wakeCells).toBe(2);
  expect(largestDifference([...grid.nodes('x'), ...grid.nodes('y')], [...x, ...y].map(round))).toBe(0);
});

test('a Plot3D grid without a cut stays as it is stored', async () => {
  const grid = await readPlot3d(fileWith('3 2\n2 1 0 2 1 0\n0 0 0 1 1 1\n'));
  expect([grid.wakeCells, ...grid.coordinates('x')]).toEqual([0, expect.closeTo(1.5), expect.closeTo(0.5)]);
});

test.each([
  [text([21, 4], x.with(31, 0.5), y), 'INVALID_DATA', /grid.x': the cell \(9, 0\).* is folded/],
  [text([21, 4], x, y.with(3, '****')), 'INVALID_FILE', /line 3: '\*{4}'/],
  [text([21, 4], x, y.slice(1)), 'INVALID_FILE', /169 numbers/],
  [text([2], [21, 4, 21, 4], x, y, x, y), 'INVALID_FILE', /2 blocks/],
  [text([21, 4, 1], x, y, x), 'INVALID_FILE', /3D grid/],
  [text([21, 4], x, y, all(1).with(5, 0)), 'INVALID_FILE', /node 5/],
  [binary(records).subarray(0, 900), 'INVALID_FILE', /900 bytes/],
  [binary(records.with(2, { reals: [...x, ...y.with(7, NaN)] })), 'INVALID_FILE', /node 7/],
])('what is no 2D Plot3D grid is refused: %#', (content, code, message) =>
  expectRefusal(() => readPlot3d(fileWith(content, 'grid.x')), code, message),
);

test('a spoilt airfoil file gives a finite section of unit chord, or is refused', () => {
  const path = fileWith('', 'wing.dat');
  const files = [lines(selig), `x,y\n${lines(selig, ',')}`, `Wing\n10. 10.\n\n${lines(upper)}\n\n${lines(lower)}\n`];
  return expectSoundOrRefused(spoilt(...files), async (bytes) => {
    writeFileSync(path, bytes);
    const section = await readAirfoil(path);
    expect([...section.x, ...section.y].every(Number.isFinite)).toBe(true);
    expect(Math.max(...section.x) - Math.min(...section.x)).toBeCloseTo(1, 1);
  });
});

test('a spoilt Plot3D file gives cells of positive area, or is refused', () => {
  const path = fileWith('', 'grid.x');
  const files = [
    text([1], [21, 4], x, y),
    '3 2\n2 1 0 2 1 0\n3*0 3*1\n',
    binary(records),
    binary(records, { size: 4 }),
  ];
  return expectSoundOrRefused(spoilt(...files), async (bytes) => {
    writeFileSync(path, bytes);
    expect((await readPlot3d(path)).volumes().every((area) => area > 0 && area < Infinity)).toBe(true);
  });
});
