// Needs Debian's gmsh and python3-vtk9.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { createSimulation, euler, readMesh, triangleMesh, writeVtk } from 'sharpwave';
import { expect, test } from 'vitest';

import { codeBlocks } from '../support/examples.js';
import { folderWith } from '../support/folders.js';
import { contentOf } from '../support/meshes.js';
import { largestDifference } from '../support/numbers.js';
import { execute, sharpwave } from '../support/processes.js';
import { expectRefusal } from '../support/runs.js';
import { solutionOf } from '../support/solutions.js';

const SHAPE = `
Point(1) = {0, 0, 0, 0.2}; Point(2) = {2, 0, 0, 0.1}; Point(3) = {2.5, 1, 0, 0.2}; Point(4) = {0.5, 1, 0, 0.3};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Curve Loop(1) = {4, 3, -2, -1}; Plane Surface(1) = {1};
Periodic Curve {2} = {4} Translate {2, 0, 0}; Periodic Curve {3} = {1} Translate {0.5, 1, 0};
`;
const CURVES = 'Physical Curve("Inlet") = {4}; Physical Curve("outlet") = {2}; Physical Curve("walls") = {1, -3};';
const WHOLE = `${SHAPE} ${CURVES} Physical Surface("fluid") = {1};`;
const FORMS = ['-format msh41', '-format msh41 -bin', '-format msh22', '-format msh22 -bin'];
const stream = { density: 1, velocityX: 0.4, velocityY: 0.7, pressure: 1 };
const flowOn = (grid, boundary) => createSimulation({ equation: euler(), grid, initial: () => stream, boundary });

async function gmsh(geometry, flags) {
  const cwd = folderWith({ 'a.geo': `${geometry}\n` });
  const { status } = await execute('gmsh', ['-2', 'a.geo', ...flags.split(' '), '-o', 'a.mesh'], { cwd });
  expect(status).toBe(0);
  return readMesh(join(cwd, 'a.mesh'));
}

/** Text has 16 digits, which is one short of every bit. */
function expectSame(mesh, expected) {
  const [own, other] = [mesh, expected].map(contentOf);
  expect(own.triangles).toEqual(other.triangles);
  expect(own.groups).toEqual(other.groups);
  for (const axis of 'xy') expect(largestDifference(own[axis], other[axis])).toBeLessThan(1e-15);
}

test('every format gives the same mesh, on which a periodic stream stays uniform', async () => {
  const flags = [...FORMS, '-format su2', '-format msh41 -save_parametric', '-format msh41 -bin -save_all'];
  const [mesh, ...others] = await Promise.all(flags.map((each) => gmsh(WHOLE, each)));
  expect(mesh.boundaryNames).toEqual(['Inlet', 'outlet', 'walls']);
  expect(mesh.volumes().reduce((sum, area) => sum + area)).toBeCloseTo(2, 13);
  for (const other of others) expectSame(other, mesh);

  const split = `${SHAPE} Physical Surface(1) = {1}; ${[1, 2, 3, 4].map((n) => `Physical Curve(${n}) = {${n}};`).join(' ')}`;
  const sim = flowOn(await gmsh(split, FORMS[0]), { 1: 'periodic', 3: 'periodic', default: 'periodic' });
  await sim.run({ until: 1 });
  expect(Math.max(...sim.field('pressure').map((pressure) => Math.abs(pressure - 1)))).toBeLessThan(1e-12);
});

test.each(FORMS)('overlapping groups and partitions change no triangle under %s', async (form) => {
  const overlapping = `${WHOLE} Physical Surface("again") = {1}; Physical Curve(9) = {1, 2}; Physical Point("p") = {1};`;
  const [plain, twice, parts] = await Promise.all([
    gmsh(WHOLE, form),
    gmsh(overlapping, form),
    gmsh(WHOLE, `${form} -part 3`),
  ]);
  expect(twice.triangles()).toEqual(plain.triangles());
  expect(twice.boundaryNames).toEqual(['9', 'Inlet', 'outlet', 'walls']);
  expect(parts.volumes().sort()).toEqual(plain.volumes().sort());
  expect(parts.boundaryNames).toEqual(plain.boundaryNames);
});

test.each([FORMS[1], FORMS[2]])('the usual slips are explained under %s', async (form) => {
  const openSide = `${SHAPE} Physical Curve("Inlet") = {1, 2, 4}; Physical Surface(1) = {1};`;
  const [bare, open] = await Promise.all([gmsh(SHAPE, form), gmsh(openSide, form)]);
  expect(bare.boundaryNames).toEqual(['default']);
  await Promise.all([
    expectRefusal(() => flowOn(open, { Inlet: 'wall' }), 'INVALID_OPTION', /no group covers \d+ of the edges.*, 1\)/),
    expectRefusal(() => flowOn(open, { inlet: 'wall' }), 'INVALID_OPTION', /Did you mean 'Inlet'/),
    expectRefusal(() => gmsh(SHAPE + CURVES, form), 'INVALID_FILE', /add a Physical Surface/),
    expectRefusal(() => gmsh(WHOLE, `${form} -order 2`), 'INVALID_FILE', /-order 1/),
    expectRefusal(() => gmsh(`${WHOLE} Recombine Surface {1};`, form), 'INVALID_FILE', /without Recombine/),
  ]);
});

test("VTK's own reader loads a mesh with the same bits in the same cells", async () => {
  const mesh = triangleMesh({ nodes: { x: [1, 0, 0, 1], y: [0, 0, 1, 0.1 + 0.2] }, triangles: [0, 3, 2, 1, 0, 2] });
  const fields = { 'a<b & c': [1e-310, 1e300], u: [0, 10] };
  const path = join(folderWith(), 'a.vtu');
  await writeVtk(solutionOf(mesh, fields), path);
  const { stdout, stderr } = await execute('/usr/bin/python3', [
    fileURLToPath(new URL('read-files.py', import.meta.url)),
    path,
  ]);
  expect(stderr).toBe('');
  const [x, y] = [mesh.nodes('x'), mesh.nodes('y')];
  const corners = Array.from(mesh.triangles(), (node) => [x[node], y[node], 0]);
  expect(JSON.parse(stdout)).toEqual({ types: [5, 5], corners, fields });
});

test('the manual leads from a geometry to a picture', async () => {
  const [[geometry], [source]] = ['cpp', 'mjs'].map((language) => codeBlocks('docs/meshes.md', language));
  const cwd = folderWith({ 'cylinder.geo': geometry, 'cylinder.mjs': source });
  expect((await execute('gmsh', ['-2', 'cylinder.geo', '-clscale', '5'], { cwd })).status).toBe(0);
  expect((await sharpwave(['run', 'cylinder.mjs', '--out', 'results'], { cwd })).status).toBe(0);
  expect((await sharpwave(['plot', 'results', '--field', 'mach', '--out', 'mach.png'], { cwd })).status).toBe(0);
  expect(readFileSync(join(cwd, 'mach.png'), 'latin1').slice(1, 4)).toBe('PNG');
});
