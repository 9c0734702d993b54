// npm run bench mesh [NANOSECONDS]
// Loading a mesh, setting up a gas on it and a third-order stage, for each triangle on one thread. The limits are in units
// of a cell's stage of fifth-order WENO for 2D Euler: that of weno(), unless the time of another code is given.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { triangleMesh } from 'sharpwave';

import { messagesOf } from './child.js';
import { printTable } from './timing.js';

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
const runs = [];
try {
  for (const cells of [224, 708]) {
    const path = join(folder, 'square.msh');
    writeMesh(path, cells);
    runs.push(...(await messagesOf('mesh/measure.js', [path])));
  }
} finally {
  rmSync(folder, { recursive: true });
}
printTable(
  ['Triangles', 'readMesh, ns', 'createSimulation, ns', 'Stage, ns', 'Peak bytes'],
  runs.map(({ triangles, read, setUp, stage, bytes }) => [triangles, read, setUp, stage, bytes].map(Math.round)),
);

const [small, large] = runs;
const unit = Number(process.argv[2] ?? Math.min(small.gridStage, large.gridStage));
console.log();
printTable(
  [`A million triangles, in units of ${unit.toFixed(1)} ns`, 'Measured', 'Limit'],
  [
    ['Reading and setting up', ((large.read + large.setUp) / unit).toFixed(0), 1000],
    ['A stage', (large.stage / unit).toFixed(1), 12],
    ['Peak bytes for a cell', large.bytes.toFixed(0), 3000],
    ['Growth of a stage from 100,000, %', (100 * (large.stage / small.stage - 1)).toFixed(0), 30],
  ],
);
