// Draws the pictures of docs/gallery.md by the commands on that page: all, or those whose commands hold a given word.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { root } from './addon.js';

const words = process.argv.slice(2);
const blocks = readFileSync(join(root, 'docs', 'gallery.md'), 'utf8').match(/(?<=^```sh\n).*?(?=\n```$)/gms);

for (const block of blocks.filter((text) => words.length === 0 || words.some((word) => text.includes(word)))) {
  const cwd = mkdtempSync(join(tmpdir(), 'sharpwave-gallery-'));
  try {
    for (const line of block.split('\n')) {
      const [, ...args] = line.split(' ');
      execFileSync(process.execPath, [join(root, 'bin', 'sharpwave.js'), ...args], { cwd, stdio: 'inherit' });
      if (args[0] === 'plot') copyFileSync(join(cwd, args.at(-1)), join(root, 'docs', 'images', args.at(-1)));
    }
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
