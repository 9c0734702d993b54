import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { createSimulation, writeCsv, writeVtk } from 'sharpwave';
import { isentropicVortex, sod } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { projectFolder } from '../support/processes.js';
import { box, expectRefusal } from '../support/runs.js';
import { AWKWARD_NUMBERS, readColumns, solutionOf } from '../support/solutions.js';

/** Follows the offsets in the XML, as a reader does. */
function parseVtk(path) {
  const bytes = readFileSync(path);
  const appended = bytes.indexOf('<AppendedData');
  const data = bytes.indexOf('_', appended) + 1;
  const xml = new DOMParser().parseFromString(`${bytes.toString('utf8', 0, appended)}</VTKFile>`, 'text/xml');
  const arrays = [...xml.getElementsByTagName('DataArray')].map((element) => {
    const start = data + Number(element.getAttribute('offset')) + 8;
    const values = bytes.subarray(start, start + Number(bytes.readBigUInt64LE(start - 8)));
    return [element.getAttribute('Name'), new Float64Array(Uint8Array.from(values).buffer)];
  });
  return { image: xml.getElementsByTagName('ImageData')[0], arrays: Object.fromEntries(arrays) };
}

test('VTK keeps bits, cells and names', async () => {
  const path = join(projectFolder(), 'a.vti');
  const fields = { 'a<b & c': AWKWARD_NUMBERS, '"ρ"\n]]>': [0, 1, 2, 10, 11, 12] };
  const solution = solutionOf(box(-1, 2, 3, 2), fields);
  await writeVtk(solution, path);
  const { image, arrays } = parseVtk(path);
  expect(['WholeExtent', 'Origin', 'Spacing'].map((name) => image.getAttribute(name))).toEqual([
    '0 3 0 2 0 0',
    '-1 -1 0',
    '1 1.5 1',
  ]);
  expect(Object.keys(arrays)).toEqual(['TimeValue', ...Object.keys(fields)]);
  expect(arrays.TimeValue[0]).toBe(solution.time);
  for (const name in fields) expect([...arrays[name]]).toEqual(fields[name]);
});

test('a simulation of several blocks is written whole, with the fields that are asked for', async () => {
  const folder = projectFolder();
  const sim = createSimulation(isentropicVortex({ cells: [150, 131] }));
  const fields = ['pressure', 'density'];
  await writeVtk(sim, join(folder, 'a.vti'), { field: fields });
  await writeCsv(sim, join(folder, 'a.csv'), { field: fields });
  const [{ arrays }, columns] = [parseVtk(join(folder, 'a.vti')), readColumns(join(folder, 'a.csv'))];
  expect(Object.keys(columns)).toEqual(['x', 'y', ...fields]);
  const bits = (values) => Buffer.from(Float64Array.from(values).buffer).toString('base64');
  for (const name of fields)
    expect([arrays[name], columns[name]].map(bits)).toEqual(Array(2).fill(bits(sim.field(name))));
  for (const axis of ['x', 'y']) expect(bits(columns[axis])).toBe(bits(sim.grid.coordinates(axis)));
});

test('CSV digits give back any number', async () => {
  const path = join(projectFolder(), 'a.csv');
  const u = [...AWKWARD_NUMBERS, ...fc.sample(fc.double(), { seed: 1, numRuns: 2000 })];
  await writeCsv(solutionOf(box(0, 1, u.length), { u }), path);
  expect(readColumns(path).u).toEqual(u);
});

test.each([
  ['a,b', '"a,b"'],
  ['say "a"', '"say ""a"""'],
  ['two\nlines', '"two\nlines"'],
  ['a;b', '"a;b"'],
  ['=1+1', "'=1+1"],
  ['-u', "'-u"],
  [' @SUM(A1,B1)', '"\' @SUM(A1,B1)"'],
  ['a<b & ρ', 'a<b & ρ'],
])('the CSV name %j stays text', async (name, cell) => {
  const path = join(projectFolder(), 'a.csv');
  await writeCsv(solutionOf(box(0, 1, 1), { [name]: [-2] }), path);
  expect(readFileSync(path, 'utf8')).toBe(`x,${cell}\n0.5,-2\n`);
});

test('bad input is refused, and leaves no file', async () => {
  const folder = projectFolder();
  const [sim, path] = [createSimulation(sod()), join(folder, 'a.vti')];
  await expectRefusal(() => writeVtk(sim, join(folder, 'a.vtk')), 'INVALID_OPTION', /End it in .vti/);
  await expectRefusal(
    () => writeVtk(solutionOf(box(0, 1, 1), { 'a\0': [1] }), path),
    'INVALID_DATA',
    /control character/,
  );
  for (const write of [writeVtk, writeCsv]) {
    await expectRefusal(() => write(sim, path, { field: ['densty'] }), 'UNKNOWN_FIELD', /Did you mean 'density'/);
    await expectRefusal(() => write(sim, path, { fields: ['density'] }), 'INVALID_OPTION', /Did you mean 'field'/);
    await expectRefusal(() => write(sim, path, { field: [] }), 'INVALID_OPTION', /one or more/);
    await expectRefusal(() => write(path, sim), 'INVALID_OPTION', /the solution must be/);
    await expectRefusal(() => write(solutionOf(box(0, 1, 2), { u: [1] }), path), 'INVALID_DATA', /has 1 values/);
  }
  expect(readdirSync(folder)).toEqual(['node_modules']);
});
