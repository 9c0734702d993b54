// Installs the package as its users do. Needs git, the npm registry, and what mpi.test.js needs.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

import { afterAll, beforeAll, describe, expect, test } from 'vitest';

import { codeBlocks } from '../support/examples.js';
import { mpiEnvironment, mpirunArguments } from '../support/mpirun.js';
import { execute, root, script } from '../support/processes.js';

const scratch = mkdtempSync(join(tmpdir(), 'sharpwave-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// Without what the npm that runs these tests has set.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);

const tool = (name) => join(root, 'node_modules', '.bin', name);

async function succeed(cwd, program, ...args) {
  const result = await execute(program, args, { cwd, env });
  expect(result.status, `${program} ${args.join(' ')}\n${result.stderr}`).toBe(0);
  return result;
}

async function install(name, ...args) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await succeed(project, 'npm', 'install', '--prefer-offline', ...args);
  return project;
}

async function expectNativeRuns(project) {
  const { stdout } = await succeed(project, 'npx', '--no', 'sharpwave', 'run', 'sod', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ backend: 'native', time: 0.2, warnings: [] });
  writeFileSync(join(project, 'example.mjs'), codeBlocks('README.md', 'js')[0]);
  expect((await succeed(project, process.execPath, 'example.mjs')).stderr).toBe('');
}

describe('from a tarball, with scripts off, in a path with a space', () => {
  let project, tarball;
  const installed = (...path) => join(project, 'node_modules', 'sharpwave', ...path);

  beforeAll(async () => {
    const { stdout } = await succeed(root, 'npm', 'pack', '--pack-destination', scratch);
    tarball = join(scratch, stdout.trim().split('\n').at(-1));
    project = await install('my project', '--ignore-scripts', tarball);
  });

  test.each([
    ['publint', '--strict'],
    ['attw', '--profile', 'esm-only', '--no-definitely-typed'],
  ])('%s finds nothing wrong', async (name, ...flags) => {
    const { status, stdout, stderr } = await execute(tool(name), [tarball, ...flags], { cwd: scratch });
    expect(status, stdout + stderr).toBe(0);
  });

  test('it runs natively', async () => {
    await expectNativeRuns(project);
    expect(existsSync(installed('build'))).toBe(false);
  });

  test('the tutorial can be followed to the letter', async () => {
    const page = readFileSync(installed('docs', 'tutorial.md'), 'utf8');
    let printed = '';
    for (const [, file, block] of page.matchAll(/(?:`(\S+)`:\n\n```js|```sh)\n(.*?)```/gs)) {
      if (file) writeFileSync(join(project, file), block);
      else printed += (await succeed(project, 'sh', '-ec', block.replaceAll('npx ', 'npx --no '))).stdout;
    }
    expect(Number(/arrives at t = (\S+)/.exec(printed)[1])).toBeLessThan(0.35);
    expect(printed.match(/"measured":\{"fastest":[\d.]+\}/g)).toHaveLength(3);
    for (const file of ['schemes.png', 'bubble.png', 'gauge.png', 'bubble/fields.pvd'])
      expect(existsSync(join(project, file)), file).toBe(true);
  });

  test('a strict TypeScript program gets its field and side names checked', async () => {
    const program = `${codeBlocks('README.md', 'js')[0]}
      // @ts-expect-error A gas has no such field.
      sim.field('u');
      import { communicator } from 'sharpwave/mpi';
      export const options: Parameters<typeof createSimulation>[1] = { communicator: communicator() };
      import * as all from 'sharpwave';
      const [axis, scalar] = [{ from: 0, to: 1, cells: 4 }, { equation: all.burgers(), initial: () => 0 }];
      all.createSimulation({ ...scalar, grid: all.triangleMesh({ x: axis, y: axis }), boundary: { inlet: 'wall' } });
      // @ts-expect-error A Cartesian grid has no such side.
      all.createSimulation({ ...scalar, grid: all.grid({ x: axis }), boundary: { x: 'outflow', xmin: 'wall' } });`;
    writeFileSync(join(project, 'example.mts'), program);
    cpSync(join(root, 'test', 'interop', 'consumer'), project, { recursive: true });
    const types = ['--types', 'node', '--typeRoots', join(root, 'node_modules', '@types')];
    const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2023', ...types];
    const result = await execute(tool('tsc'), [...flags, 'example.mts', 'field-names.mts'], {
      cwd: project,
    });
    expect(result).toMatchObject({ status: 0, stdout: '' });
  });

  test('--mpi says how to get the addon, and that remedy works', async () => {
    const args = [installed('bin', 'sharpwave.js'), 'run', 'sod', '--mpi', '--json'];
    const onTwoRanks = () => execute('mpirun', mpirunArguments(2, args), { cwd: project, env: mpiEnvironment });
    const refused = await onTwoRanks();
    expect(refused.status).toBe(2);
    expect(refused.stderr.match(/not built.*libopenmpi-dev.*sharpwave build-mpi/g)).toHaveLength(1);

    await succeed(project, 'npx', '--no', 'sharpwave', 'build-mpi');
    expect(JSON.parse((await onTwoRanks()).stdout)).toMatchObject({ time: 0.2, blocks: [2] });
  });

  test('without the binary it warns once and runs in TypeScript, unless native is asked for', async () => {
    rmSync(installed('prebuilds'), { recursive: true });
    const { stdout, stderr } = await succeed(project, 'npx', '--no', 'sharpwave', 'run', 'sod', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ backend: 'reference', time: 0.2 });
    expect(stderr.match(/npm rebuild sharpwave/g)).toHaveLength(1);

    const result = await script(
      `import { createSimulation } from 'sharpwave';
       import { sod } from 'sharpwave/problems';
       createSimulation(sod()), createSimulation(sod());
       try { createSimulation(sod(), { backend: 'native' }); } catch (error) { console.log(error.code); }`,
      { cwd: project },
    );
    expect(result.stdout).toBe('NATIVE_UNAVAILABLE\n');
    expect(result.stderr.match(/npm rebuild sharpwave/g)).toHaveLength(1);
  });

  test('the remedy builds it from source', async () => {
    rmSync(installed('prebuilds'), { recursive: true, force: true });
    await succeed(project, 'npm', 'rebuild', 'sharpwave');
    await expectNativeRuns(project);
  });
});

test('from a git URL it builds and runs natively', async () => {
  const repository = join(scratch, 'repository');
  const { stdout } = await succeed(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of stdout.split('\0').filter((name) => name && existsSync(join(root, name)))) {
    cpSync(join(root, file), join(repository, file));
  }
  const git = (...args) =>
    succeed(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  await git('init', '-q');
  await git('add', '.');
  await git('commit', '-qm', 'The working tree');
  await expectNativeRuns(await install('from-git', `git+${pathToFileURL(repository)}`));
});
