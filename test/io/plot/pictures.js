// Reads pictures back as a person would: positions become values through the printed tick labels.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { DOMParser, onWarningStopParsing } from '@xmldom/xmldom';
import { PNG } from 'pngjs';
import { grid } from 'sharpwave';
import { expect, onTestFinished } from 'vitest';

export const MAGENTA = [255, 0, 255];
/** The published ends and middle of viridis. */
export const VIRIDIS = { low: [68, 1, 84], middle: [33, 145, 140], high: [253, 231, 37] };

let [current, files] = [undefined, 0];

/** The folder of the running test. */
export function folder() {
  if (current === undefined) {
    current = mkdtempSync(join(tmpdir(), 'sharpwave-'));
    onTestFinished(() => {
      rmSync(current, { recursive: true });
      current = undefined;
    });
  }
  return current;
}

export const freshPath = (extension) => join(folder(), `${files++}.${extension}`);

/** `axes` are `[from, to, cells]`; `fields` and `exact` hold functions of x, y and z. */
export function solutionOf(axes, fields, { exact = {}, time = 0.25 } = {}) {
  const mesh = grid(Object.fromEntries(axes.map(([from, to, cells], index) => ['xyz'[index], { from, to, cells }])));
  const [xs, ys, zs] = mesh.axes.map(({ name }) => mesh.coordinates(name));
  const sample = (formula) => formula && xs.map((x, index) => formula(x, ys?.[index], zs?.[index]));
  return {
    grid: mesh,
    time,
    steps: 1,
    conservedFields: Object.keys(fields),
    derivedFields: [],
    field: (name) => sample(fields[name]),
    exactField: (name) => sample(exact[name]),
  };
}

const all = (parent, tag) => Array.from(parent.getElementsByTagName(tag));
const groups = (parent, pattern) => all(parent, 'g').filter((group) => pattern.test(group.getAttribute('class')));
const texts = (parent) => all(parent, 'text').map((text) => text.textContent);

function originOf(element) {
  if (!element.getAttribute) return [0, 0];
  const [, x = 0, y = 0] = /translate\(([^,]+),([^)]+)\)/.exec(element.getAttribute('transform')) ?? [];
  const [parentX, parentY] = originOf(element.parentNode);
  return [parentX + Number(x), parentY + Number(y)];
}

export function numberOf(label) {
  const plain = label.replace(/[−⁻]/g, '-').replace(/-?[⁰¹²³⁴-⁹]+/, (power) => `^${power.normalize('NFKC')}`);
  return Number(plain.replace(/(^|×)10\^/, (_, times) => (times ? 'e' : '1e')));
}

function axisOf(group, direction, log) {
  const labels = texts(groups(group, /role-axis-label/)[0] ?? group);
  const ticks = all(groups(group, /role-axis-tick/).at(-1), 'line').map((line) => originOf(line)[direction]);
  const [low, high] = [labels[0], labels.at(-1)].map((label = '') => (log ? Math.log : Number)(numberOf(label)));
  const slope = (high - low) / (ticks.at(-1) - ticks[0]);
  return {
    labels,
    ticks,
    title: texts(group).at(-1),
    valueAt: (pixel) => (log ? Math.exp : Number)(low + (pixel - ticks[0]) * slope),
    pixelOf: (value) => ticks[0] + ((log ? Math.log(value) : value) - low) / slope,
  };
}

/** Draws through `write(path)` and parses the SVG strictly. */
export async function readSvg(write, { logX = false, logY = false, logBar = false } = {}) {
  const path = freshPath('svg');
  const { warnings } = await write(path);
  const source = readFileSync(path, 'utf8');
  const root = new DOMParser({ onError: onWarningStopParsing }).parseFromString(
    source,
    'image/svg+xml',
  ).documentElement;
  const x = axisOf(groups(root, /bottomAxis/).at(-1), 0, logX);
  const panels = groups(root, /panel\d/).map((panel) => {
    const y = axisOf(groups(panel, /leftAxis/)[0], 1, logY);
    const [bar] = groups(panel, /rightAxis/).map((group) => axisOf(group, 1, logBar));
    const [frame] = all(groups(panel, / frame/)[0], 'path');
    const [, width, height] = /h([\d.]+)v([\d.]+)/.exec(frame.getAttribute('d')).map(Number);
    const [left, top] = originOf(frame);
    const piecesOf = (group) =>
      (all(group, 'path')[0].getAttribute('d') ?? '')
        .split('M')
        .slice(1)
        .map((piece) => piece.split('L').map((pair) => pair.split(',').map(Number)))
        .map((piece) => piece.map(([across, down]) => [x.valueAt(left + across), y.valueAt(top + down)]));
    /** For each line of this role, its unbroken pieces, as lists of [x, y] in the units of the axes. */
    const lines = (role) => groups(panel, new RegExp(`role-${role}`)).map(piecesOf);
    return { y, bar, left, top, width, height, lines };
  });
  const [width, height] = ['width', 'height'].map((name) => Number(root.getAttribute(name)));
  return {
    source,
    warnings,
    width,
    height,
    texts: texts(root),
    x,
    panels,
    ...(panels.length === 1 && { panel: panels[0] }),
  };
}

export function pixelsOf({ data, width, height }, ratio) {
  const at = (x, y) => {
    const offset = 4 * (Math.floor(x * ratio) + Math.floor(y * ratio) * width);
    return Array.from(data.subarray(offset, offset + 3));
  };
  const count = (colour) => {
    let found = 0;
    for (let offset = 0; offset < data.length; offset += 4) {
      if (data[offset] === colour[0] && data[offset + 1] === colour[1] && data[offset + 2] === colour[2]) found++;
    }
    return found;
  };
  return { width, height, at, count };
}

/** Draws in both formats. The SVG says where things are, and the PNG what colour they have. */
export async function readPicture(write, options = {}) {
  const svg = await readSvg(write, options);
  const path = freshPath('png');
  await write(path);
  const png = pixelsOf(PNG.sync.read(readFileSync(path)), options.pixelRatio ?? 2);
  const [{ y, bar, left, width }] = svg.panels;
  return {
    ...svg,
    png,
    colourAt: (across, up) => png.at(svg.x.pixelOf(across), y.pixelOf(up)),
    barColour: (value) => png.at(left + width + 21, bar.pixelOf(value)),
  };
}

export function expectColour(actual, expected, tolerance = 3) {
  const distance = Math.max(...actual.map((channel, index) => Math.abs(channel - expected[index])));
  expect(distance, `${actual} should be ${expected}`).toBeLessThanOrEqual(tolerance);
}
