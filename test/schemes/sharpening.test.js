import { eno } from 'sharpwave';
import { advectedProfile, advectedSine } from 'sharpwave/problems';
import { expect, test } from 'vitest';

import { distance } from '../../validation/plasmas.js';
import { solve } from '../support/runs.js';

const errorOf = async (problem, options) => (await solve({ ...problem, scheme: eno(options) })).errors().u.l1;

test.each(['gaussian', 'ellipse'])('the quadratic position of a jump beats the linear one on the %s', async (shape) => {
  const [plain, linear, quadratic] = await Promise.all(
    [undefined, 'subcell', 'quadratic-subcell'].map((sharpening) =>
      errorOf(advectedProfile({ shape }), { sharpening }),
    ),
  );
  expect(linear).toBeLessThan(plain);
  expect(quadratic).toBeLessThan(linear);
});

test('compression fades on smooth data with each power, and still acts at a jump', async () => {
  const sine = { ...advectedSine({ cells: 80 }), cfl: 0.2 };
  const plain = (await solve({ ...sine, scheme: eno() })).field('u');
  const changes = [];
  for (const compressionPower of [0, 1, 2]) {
    const options = { sharpening: 'compression', compressionPower };
    changes.push(distance((await solve({ ...sine, scheme: eno(options) })).field('u'), plain).l1);
    const square = { ...advectedProfile(), cfl: 0.2 };
    expect(await errorOf(square, options)).toBeLessThan(await errorOf(square, {}));
  }
  expect(changes[1]).toBeLessThan(changes[0] / 2);
  expect(changes[2]).toBeLessThan(changes[1] / 2);
});
