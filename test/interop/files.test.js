// Needs Debian's python3-h5py and python3-vtk9.
import { join } from 'node:path';

import { burgers, createSimulation, grid, readSnapshot, recordVtk, writeVtk } from 'sharpwave';
import { expect, test } from 'vitest';

import { jittered } from '../support/curvilinear.js';
import { projectFolder } from '../support/processes.js';
import { arrayOf, python, read } from '../support/python.js';
import { simulationOf, takeSteps } from '../support/restarts.js';
import { box, expectRefusal } from '../support/runs.js';
import { AWKWARD_NUMBERS, solutionOf } from '../support/solutions.js';

test.each([
  ['driven gas', [50]],
  ['blast', [58, 72]],
  ['burgers in 3D', [5, 6, 7]],
])('h5py and VTK read the same bits of %s', async (problem, shape) => {
  const folder = projectFolder();
  const sim = takeSteps(simulationOf({ problem, stepper: 'twoStep' }), 5);
  await sim.save(join(folder, 'a.h5'));
  await writeVtk(sim, join(folder, 'a.vti'));
  const fieldsOf = (names, as) => Object.fromEntries(names.map((name) => [name, arrayOf(sim.field(name), as)]));

  const snapshot = await read(join(folder, 'a.h5'));
  expect(snapshot).toMatchObject({ formatVersion: 1, time: sim.time, steps: 5, checksumHolds: true });
  expect(snapshot).toMatchObject({ equation: sim.equation.description, run: { stepper: { name: 'twoStep' } } });
  expect(snapshot.fields).toEqual(fieldsOf(sim.conservedFields, shape));
  expect(snapshot.history.numbers).toEqual(arrayOf(sim.integrator.history.numbers));

  const image = await read(join(folder, 'a.vti'));
  expect(image).toMatchObject({ time: sim.time, scalars: sim.conservedFields[0] });
  expect(image.fields).toEqual(fieldsOf([...sim.conservedFields, ...sim.derivedFields]));
  sim.grid.axes.forEach(({ name }, axis) => {
    const coordinates = [...sim.grid.coordinates(name)];
    expect(snapshot.coordinates[name]).toEqual(arrayOf([...new Set(coordinates)]));
    expect(image.centres.map((centre) => centre[axis])).toEqual(coordinates.map((value) => expect.closeTo(value, 13)));
  });
});

test.each([[[5]], [[5, 4]], [[5, 4, 3]]])('h5py and VTK read a curvilinear grid of %j cells', async (cells) => {
  const folder = projectFolder();
  const curved = jittered(cells);
  const sim = createSimulation({ equation: burgers(), grid: curved, initial: ({ x }) => x, boundary: 'outflow' });
  await sim.save(join(folder, 'a.h5'));
  await writeVtk(sim, join(folder, 'a.vts'));
  const [snapshot, structured] = [await read(join(folder, 'a.h5')), await read(join(folder, 'a.vts'))];
  expect(structured.extent).toEqual([0, 1, 2].flatMap((axis) => [0, cells[axis] ?? 0]));
  expect(structured.u).toEqual(arrayOf(sim.field('u')));
  for (const { name } of curved.axes) {
    expect(structured.nodes[name]).toEqual(arrayOf(curved.nodes(name)));
    expect(snapshot.nodes[name]).toEqual(arrayOf(curved.nodes(name), cells.map((count) => count + 1).reverse()));
    expect(snapshot.coordinates[name]).toEqual(arrayOf(curved.coordinates(name), cells.toReversed()));
  }
});

test('VTK reads a stretched grid', async () => {
  const path = join(projectFolder(), 'a.vtr');
  const stretched = grid({ x: { from: 0, to: 16, cells: 4, map: (s) => s * s }, y: { from: 1, to: 3, cells: 2 } });
  const initial = ({ x, y }) => x + 100 * y;
  const sim = createSimulation({ equation: burgers(), grid: stretched, initial, boundary: 'outflow' });
  await writeVtk(sim, path);
  expect(await read(path)).toEqual({ edges: [[0, 1, 4, 9, 16], [1, 2, 3], [0]], u: arrayOf(sim.field('u')) });
});

test('h5py reads a field of several chunks', async () => {
  const path = join(projectFolder(), 'a.h5');
  const u = new Float64Array(101 * 103 * 107).map((_, index) => index);
  await createSimulation({
    equation: burgers(),
    grid: box(0, 1, 101, 103, 107),
    initial: { u },
    boundary: 'outflow',
  }).save(path);
  const check = `import h5py, numpy, sys
u = h5py.File(sys.argv[1], 'r')['fields/u']
print(u.chunks != u.shape, (u[()] == numpy.arange(u.size).reshape(107, 103, 101)).all())`;
  expect(await python('-c', check, path)).toMatchObject({ stdout: 'True True\n', stderr: '' });
});

test('a snapshot that h5py has edited is refused', async () => {
  const path = join(projectFolder(), 'a.h5');
  await simulationOf({ problem: 'swirl' }).save(path);
  const edit = "import h5py, sys\nwith h5py.File(sys.argv[1], 'r+') as file: file['fields/u'][3, 4] += 1e-9";
  expect(await python('-c', edit, path)).toMatchObject({ status: 0 });
  await expectRefusal(() => readSnapshot(path), 'INVALID_FILE', /damaged or edited/);
});

test.each([
  ['cells', box(0, 6, 3, 2), [1, 3, 5].flatMap((x) => [1.5, 4.5].map((y) => [x, y, 0]))],
  [
    'nodes',
    grid({ x: { from: 0, to: 6, nodes: 3 }, y: { from: 0, to: 6, nodes: 2 } }),
    [0, 3, 6].flatMap((x) => [0, 6].map((y) => [x, y, 0])),
  ],
])('VTK reads awkward values and names in the right places, on 3 x 2 %s', async (_, points, places) => {
  const path = join(projectFolder(), 'a.vti');
  const fields = { 'a<b & c': AWKWARD_NUMBERS, 'i + 10 j': [0, 1, 2, 10, 11, 12], '"ρ" > \'1\'': AWKWARD_NUMBERS };
  await writeVtk(solutionOf(points, fields), path);
  const image = await read(path);
  expect(image.fields).toEqual(
    Object.fromEntries(Object.entries(fields).map(([name, values]) => [name, arrayOf(values)])),
  );
  expect(image.centres).toEqual(fields['i + 10 j'].map((code) => places[2 * (code % 10) + Math.floor(code / 10)]));
});

test('every entry of a .pvd loads, at its own time', async () => {
  const path = join(projectFolder(), 'a & b.pvd');
  await simulationOf({ problem: 'swirl' }).run({
    until: 0.25,
    observers: [recordVtk({ path, every: 0.1, atEnd: true })],
  });
  expect(await read(path)).toEqual([0, 0.1, 0.2, 0.25].map((time) => [time, time]));
});
