// Writes a mesh in each format, from the formats' specifications.
import { nodesOf, triplesOf } from './meshes.js';

/** Each part is a string, or a kind (`i`nt, `s`ize or `d`ouble) with a list of numbers. */
function encode(parts, { binary = false, bigEndian = false }) {
  const bytesOf = (kind, value) => {
    const view = new DataView(new ArrayBuffer(kind === 'i' ? 4 : 8));
    if (kind === 'i') view.setInt32(0, value, !bigEndian);
    else if (kind === 's') view.setBigUint64(0, BigInt(value), !bigEndian);
    else view.setFloat64(0, value, !bigEndian);
    return Buffer.from(view.buffer);
  };
  const pieces = parts.flatMap((part) => {
    if (typeof part === 'string') return [Buffer.from(`${binary && part.startsWith('$End') ? '\n' : ''}${part}\n`)];
    const pairs = Object.entries(part).flatMap(([kind, values]) => values.map((value) => [kind[0], value]));
    return binary ? pairs.map((pair) => bytesOf(...pair)) : [Buffer.from(`${pairs.map(([, n]) => n).join(' ')}\n`)];
  });
  return Buffer.concat(pieces);
}

function groupsOf({ triangulation }) {
  return [...triangulation.groups].map(([name, edges], index) => {
    const ends = triangulation.endsOf(edges);
    return { name, tag: index + 1, lines: Array.from(edges, (_, n) => [ends[2 * n], ends[2 * n + 1]]) };
  });
}

export function gmshFile(mesh, options = {}) {
  const { version = 4.1, binary = false, tagOf = (node) => node + 1, unused = [], z = () => 0 } = options;
  const { groups = groupsOf(mesh), triangles = triplesOf(mesh), type = 2 } = options;
  const { x, y } = nodesOf(mesh);
  const nodes = [...unused.map((tag) => [tag, [7, 7, 7]]), ...Array.from(x, (at, n) => [tagOf(n), [at, y[n], z(n)]])];
  let count = 0;
  const blocks = [
    ...groups.map(({ tag, lines }) => ({ dimension: 1, type: 1, tag, lists: lines })),
    { dimension: 2, type, tag: 1, lists: triangles },
  ].map((block) => ({ ...block, rows: block.lists.map((list) => [++count, ...list.map((node) => tagOf(node))]) }));
  const section = (name, ...parts) => [`$${name}`, ...parts, `$End${name}`];
  const box = [0, 0, 0, 1, 1, 0];
  const old = () => [
    ...section('Nodes', `${nodes.length}`, ...nodes.map(([tag, d]) => ({ i: [tag], d }))),
    ...section(
      'Elements',
      `${count}`,
      ...blocks.flatMap(({ type, tag, rows }) => [
        ...(binary ? [{ i: [type, rows.length, 2] }] : []),
        ...rows.map(([number, ...list]) => ({ i: [number, ...(binary ? [] : [type, 2]), tag, 9, ...list] })),
      ]),
    ),
  ];
  const recent = () => [
    ...section(
      'Entities',
      { s: [0, groups.length, 1, 0] },
      ...[...groups, { tag: 1 }].map(({ tag }) => ({ i: [tag], d: box, s: [1], i2: [tag], s2: [0] })),
    ),
    ...section(
      'Nodes',
      { s: [1, nodes.length, 1, nodes.length] },
      { i: [2, 1, 0], s: [nodes.length] },
      ...nodes.map(([tag]) => ({ s: [tag] })),
      ...nodes.map(([, d]) => ({ d })),
    ),
    ...section(
      'Elements',
      { s: [blocks.length, count, 1, count] },
      ...blocks.flatMap(({ dimension, tag, type, rows }) => [
        { i: [dimension, tag, type], s: [rows.length] },
        ...rows.map((s) => ({ s })),
      ]),
    ),
  ];
  const names = [...groups.map(({ tag, name }) => `1 ${tag} "${name}"`), '2 1 "fluid"'];
  const parts = [
    ...section('MeshFormat', `${version} ${Number(binary)} 8`, ...(binary ? [{ i: [1] }] : [])),
    ...section('PhysicalNames', `${names.length}`, ...names),
    ...section('Comments', 'any text, even $Nodes'),
    ...(version < 4 ? old() : recent()),
  ];
  return encode(parts, options);
}

export function su2File(mesh) {
  const [{ x, y }, groups] = [nodesOf(mesh), groupsOf(mesh)];
  const lines = [
    ...['% A comment', 'NDIME= 2', `NELEM= ${mesh.size}`],
    ...triplesOf(mesh).map((corners, cell) => [5, ...corners, cell].join('\t')),
    ...['%', `NPOIN=${x.length} ${x.length}`, ...Array.from(x, (at, n) => `${at} ${y[n]} ${n}`)],
    `NMARK= ${groups.length}`,
    ...groups.flatMap(({ name, lines }) => [
      `MARKER_TAG= ${name}`,
      `MARKER_ELEMS= ${lines.length}`,
      ...lines.map((ends) => `3 ${ends.join(' ')}`),
    ]),
  ];
  return Buffer.from(`${lines.join('\n')}\n`);
}
