import { readdirSync, readFileSync } from 'node:fs';

import { GifReader } from 'omggif';
import { animate } from 'sharpwave';
import { expect, test } from 'vitest';

import { expectColour, folder, freshPath, MAGENTA, pixelsOf, solutionOf, VIRIDIS } from './pictures.js';

const flat = (value, width = 1) =>
  solutionOf(
    [
      [0, width, 4],
      [0, 1, 4],
    ],
    { u: () => value },
  );

async function framesOf(solutions, options) {
  const path = freshPath('gif');
  const { warnings } = await animate(solutions, path, { width: 300, ...options });
  const reader = new GifReader(readFileSync(path));
  const frames = Array.from({ length: reader.numFrames() }, (_, index) => {
    const { width, height } = reader;
    const data = new Uint8Array(4 * width * height);
    reader.decodeAndBlitFrameRGBA(index, data);
    return { ...pixelsOf({ data, width, height }, 1), delay: reader.frameInfo(index).delay };
  });
  return { frames, warnings };
}

test('all frames share the range of the whole series, from one solution that keeps changing', async () => {
  const values = new Float64Array(16);
  const solution = { ...flat(0), field: () => values };
  async function* series() {
    for (const value of [1, 0, NaN, 2]) {
      values.fill(value);
      yield solution;
    }
  }
  const { frames, warnings } = await framesOf(series(), { framesPerSecond: 8 });
  const expected = [VIRIDIS.middle, VIRIDIS.low, MAGENTA, VIRIDIS.high];
  expect(frames.map(({ delay }) => delay)).toEqual([13, 12, 13, 12]);
  frames.forEach(({ at }, index) => expectColour(at(130, 100), expected[index]));
  expect(warnings).toEqual(['u: 16 values not finite, marked in magenta.']);
  expect(readdirSync(folder()).filter((name) => !name.endsWith('.gif'))).toEqual([]);
});

test('lines move within fixed axes', async () => {
  const { frames } = await framesOf([0, 3, 1].map((value) => solutionOf([[0, 1, 300]], { u: () => value })));
  const [zero, three, one] = frames.map(({ at, height }) =>
    Array.from({ length: height }, (_, row) => at(150, row)).findIndex(([red, , blue]) => blue - red > 80),
  );
  expect(zero - three).toBeGreaterThan(250);
  expect((zero - one) / (zero - three)).toBeCloseTo(1 / 3, 2);
});

test("an error in the user's generator reaches them unchanged, and leaves no files", async () => {
  const [before, reason] = [readdirSync(folder()), new Error('aborted')];
  function* series() {
    yield flat(1);
    throw reason;
  }
  await expect(animate(series(), freshPath('gif'))).rejects.toBe(reason);
  expect(readdirSync(folder())).toEqual(before);
});

test.each([
  ['INVALID_DATA', /no solutions/, [], 'gif'],
  ['INVALID_DATA', /frame 2 must be a solution/, [flat(1), 'b.h5'], 'gif'],
  ['INCOMPATIBLE', /frame 2 shows u over x from 0 to 2/, [flat(1), flat(1, 2)], 'gif'],
  ['INVALID_OPTION', /must end in .gif/, [flat(1)], 'png'],
  ['INVALID_OPTION', /generator/, flat(1), 'gif'],
])('refuses with %s %s', async (code, message, solutions, extension) => {
  await expect(animate(solutions, freshPath(extension))).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
