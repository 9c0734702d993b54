import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { describe, expect, test } from 'vitest';

import { codeBlocks } from './support/examples.js';
import { execute, projectFolder, root } from './support/processes.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** As GitHub makes them from the headings. */
const anchorsOf = (path) =>
  (readFileSync(path, 'utf8').match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

describe.each(pages)('%s', (page) => {
  // The tutorial's blocks build on each other. The test of installing follows it from top to bottom.
  test.each(page === 'docs/tutorial.md' ? [] : codeBlocks(page, 'js'))('example %# runs', async (source) => {
    const cwd = projectFolder();
    writeFileSync(join(cwd, 'example.mjs'), source);
    expect(await execute(process.execPath, ['example.mjs'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  });

  test('links only to files and headings that exist', () => {
    const links = [...readFileSync(join(root, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
    const isBroken = ([, file, anchor]) => {
      const path = join(root, file === '' ? page : join(dirname(page), file));
      return !existsSync(path) || (anchor !== '' && !anchorsOf(path).includes(anchor));
    };
    expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
  });
});
