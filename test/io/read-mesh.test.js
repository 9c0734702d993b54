import { writeFileSync } from 'node:fs';

import fc from 'fast-check';
import { readMesh, SharpwaveError } from 'sharpwave';
import { describe, expect, test } from 'vitest';

import { fileWith } from '../support/folders.js';
import { gmshFile, su2File } from '../support/mesh-files.js';
import { contentOf, square, triplesOf } from '../support/meshes.js';
import { expectRefusal } from '../support/runs.js';

const mesh = square(2);
const read = (content, name = 'a.msh') => readMesh(fileWith(content, name));
const refuses = (content, message, name) => expectRefusal(() => read(content, name), 'INVALID_FILE', message);
const edited = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');
const expectSame = async (content) => expect(contentOf(await read(content))).toEqual(contentOf(mesh));

const GMSH_FORMS = [2.2, 4.1].flatMap((version) => [false, true].map((binary) => ({ version, binary })));
const TEXTS = [
  ['2.2', gmshFile(mesh, { version: 2.2 })],
  ['4.1', gmshFile(mesh)],
  ['SU2', su2File(mesh)],
];
const FILES = [
  ...TEXTS,
  ...[2.2, 4.1].map((version) => [`binary ${version}`, gmshFile(mesh, { version, binary: true })]),
];

describe.each(GMSH_FORMS)('Gmsh $version, binary: $binary', (form) => {
  const file = (options) => gmshFile(mesh, { ...form, ...options });

  test('gives the same mesh for any tags, byte order, sense and height, and drops unused nodes', async () => {
    await expectSame(file());
    await expectSame(file({ bigEndian: true, z: () => 3 }));
    await expectSame(file({ tagOf: (node) => 10 * (node + 1), unused: [5] }));
    await expectSame(file({ tagOf: (node) => 2e9 - 1e8 * node }));
    await expectSame(file({ triangles: triplesOf(mesh).map((corners) => corners.reverse()) }));
  });

  test('without groups has one default boundary', async () => {
    expect((await read(file({ groups: [] }))).boundaryNames).toEqual(['default']);
  });

  test('says what is wrong with a mesh, and how to export it again', async () => {
    await refuses(file({ triangles: [] }), /physical curves but no triangles.*add a Physical Surface/);
    await refuses(file({ type: 9, triangles: [[0, 1, 2, 3, 4, 5]] }), /(line|byte) \d+: .*six-node.*-order 1/);
    await refuses(file({ type: 3, triangles: [[0, 1, 4, 3]] }), /quadrangles.*without Recombine/);
    await refuses(file({ type: 4, triangles: [[0, 1, 4, 3]] }), /solids/);
    await refuses(file({ triangles: [...triplesOf(mesh), [0, 1, 2]] }), /triangle 17 is flat/);
    await refuses(file({ triangles: [[0, 1, 50]] }), /element 9 has the node 51, which is not listed/);
    await refuses(file({ unused: [4] }), /two of the nodes above have the tag 4/);
    await refuses(file({ z: (node) => node / 10 }), /node 1 has z = 0 and node 2 has z = 0.1/);
  });
});

test.each(TEXTS)('%s text is read however it was saved', async (_, bytes) => {
  const text = bytes.toString();
  await expectSame(text.replaceAll('\n', '\r\n'));
  await expectSame(`\ufeff\n${text.replaceAll('\n', ' \t\n\n').trimEnd()}`);
  await expectSame(Buffer.from(`\ufeff${text}`, 'utf16le'));
  expect((await read(text.replace('xMin', 'entrée d’air'))).boundaryNames).toContain('entrée d’air');
  await refuses(edited(bytes, 'xMin', 'entrée'), /line \d+: .*Save it as UTF-8/);
  await refuses(text.replace(/0\.(\d{5})/, '0,$1'), /line \d+: expected a coordinate, but found '0,/);
});

test('a count that the file cannot hold is refused before anything is made', async () => {
  const message = /claims \d+ (nodes|elements|triangles), but only \d+ bytes follow/;
  for (const binary of [false, true]) {
    await refuses(edited(gmshFile(mesh, { version: 2.2, binary }), '$Nodes\n9', '$Nodes\n999999999999'), message);
    await refuses(
      edited(gmshFile(mesh, { version: 2.2, binary }), '$Elements\n16', '$Elements\n999999999999'),
      message,
    );
  }
  await refuses(edited(gmshFile(mesh), '$Nodes\n1 9', '$Nodes\n1 999999999999'), message);
  const bytes = gmshFile(mesh, { binary: true });
  bytes.writeBigUInt64LE(2n ** 60n, bytes.lastIndexOf('$Nodes\n') + 15);
  await refuses(bytes, message);
  await refuses(edited(su2File(mesh), 'NPOIN=9', 'NPOIN=999999999999'), message);
  await refuses(edited(su2File(mesh), 'NELEM= 8', 'NELEM= 999999999999'), message);
});

test('other files are told apart', async () => {
  await refuses('', /is empty/);
  await refuses('Point(1) = {0, 0, 0};', /Run gmsh -2/, 'a.geo');
  await refuses('(0 "Fluent")', /neither Gmsh's \$MeshFormat nor SU2's NDIME=/);
  await refuses(gmshFile(mesh, { version: 4 }), /line 2: version 4 cannot be read.*-format msh41/);
  await refuses(edited(gmshFile(mesh, { binary: true }), /\n/g, '\r\n'), /Copy it again as binary/);
  await refuses(edited(su2File(mesh), 'NDIME= 2', 'NDIME= 3'), /line 2: NDIME is '3'/);
  await refuses(edited(su2File(mesh), '\n5\t', '\n9\t'), /line 4: this is a quadrilateral/);
  await refuses(edited(su2File(mesh), '5\t0\t1\t4\t0', '5\t0\t1'), /line 4: the line has too few numbers/);
  await refuses(edited(su2File(mesh), '5\t0\t1\t4', '5\t0\t1\t9'), /has the node 9, but the last is 8/);
  await expectRefusal(() => readMesh('absent.msh'), 'INVALID_FILE', /There is no file/);
});

describe.each(FILES)('a damaged %s file', (_, bytes) => {
  const place = fc.nat(bytes.length - 1);
  const settings = { seed: 7, numRuns: 200 };

  /** The mesh, or nothing for one of our errors that names the file. */
  async function outcomeOf(path, content) {
    writeFileSync(path, content);
    return readMesh(path).catch((error) => {
      expect(error).toBeInstanceOf(SharpwaveError);
      expect(error.code).toBe('INVALID_FILE');
      expect(error.message).toContain(path);
    });
  }

  test('is refused if it is cut short', () => {
    const path = fileWith('', 'a.msh');
    const check = async (end) => (await outcomeOf(path, bytes.subarray(0, end))) === undefined;
    return fc.assert(fc.asyncProperty(fc.nat(bytes.length - 2), check), settings);
  });

  test('gives a sound mesh or a clear error', () => {
    const path = fileWith('', 'a.msh');
    const words = fc.constantFrom(
      '',
      '0',
      '-',
      '1',
      '7',
      '99999999999',
      '1e308',
      'nan',
      '\n',
      ' ',
      '$',
      '\xff\xff\xff\x7f',
    );
    const insertion = fc.oneof(
      words.map((word) => Buffer.from(word, 'latin1')),
      fc.uint8Array({ maxLength: 8 }),
    );
    const check = async (at, inserted, removed) => {
      const rest = bytes.subarray(at + (removed ?? inserted.length));
      const result = await outcomeOf(path, Buffer.concat([bytes.subarray(0, at), inserted, rest]));
      if (result) expect(result.volumes().every((area) => area > 0 && area < Infinity)).toBe(true);
    };
    return fc.assert(fc.asyncProperty(place, insertion, fc.option(fc.nat(20), { freq: 2 }), check), settings);
  });
});
