// Loading a mesh, setting up a gas on it and one first-order stage, in nanoseconds a triangle on one thread.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { createSimulation, euler, readMesh, triangleMesh } from 'sharpwave';

import { bestTimes, printTable } from './timing.js';

/** A jittered square in Gmsh's text format 2.2, with its triangles in no useful order. */
function writeMesh(path, cells) {
  const side = { from: 0, to: 1, cells };
  const mesh = triangleMesh({ x: side, y: side, jitter: 0.2 });
  const [x, y, corners] = [mesh.nodes('x'), mesh.nodes('y'), mesh.triangles()];
  const nodes = Array.from(x, (at, node) => `${node + 1} ${at} ${y[node]} 0`).join('\n');
  const elements = Array.from({ length: mesh.size }, (_, number) => {
    const first = 3 * ((number * 104729) % mesh.size);
    return `${number + 1} 2 2 1 1 ${corners[first] + 1} ${corners[first + 1] + 1} ${corners[first + 2] + 1}`;
  }).join('\n');
  const sections = { MeshFormat: '2.2 0 8', Nodes: `${x.length}\n${nodes}`, Elements: `${mesh.size}\n${elements}` };
  writeFileSync(
    path,
    Object.entries(sections)
      .map(([name, text]) => `$${name}\n${text}\n$End${name}\n`)
      .join(''),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'sharpwave-'));
const rows = [];
try {
  for (const cells of [224, 708]) {
    const path = join(folder, 'square.msh');
    writeMesh(path, cells);
    const start = performance.now();
    const grid = await readMesh(path);
    const loaded = performance.now();
    const initial = ({ x, y }) => ({ density: 1 + 0.5 * x * y, velocityX: 0.3, pressure: 1 });
    const sim = createSimulation({ equation: euler(), grid, initial, boundary: 'wall' }, { threads: 1 });
    const seconds = [
      (loaded - start) / 1000,
      (performance.now() - loaded) / 1000,
      ...bestTimes([() => sim.step()], 10),
    ];
    rows.push([grid.size, ...seconds.map((time) => ((1e9 * time) / grid.size).toFixed(1))]);
  }
} finally {
  rmSync(folder, { recursive: true });
}
printTable(['Triangles', 'readMesh', 'createSimulation', 'Stage'], rows);
