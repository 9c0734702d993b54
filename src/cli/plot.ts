import type { Command } from 'commander';

import { parseAssignment, parseValue } from '../batch/named-parts.js';
import { plotStored } from '../batch/stored-plot.js';
import { collect } from './case-options.js';
import { printJson, printWarnings } from './print.js';

interface PlotFlags extends Record<string, unknown> {
  out: string;
  exact?: string | false;
  set?: string[];
  json?: boolean;
}

const namesOf = (text: string): string[] => text.split(',').map((name) => name.trim());
const numbersOf = (text: string): unknown =>
  text.includes(',') ? namesOf(text).filter(Boolean).map(parseValue) : parseValue(text);
const sliceOf = (text: string): unknown => Object.fromEntries(namesOf(text).map(parseAssignment));
const windowOf = (text: string): unknown =>
  Object.fromEntries(
    namesOf(text).map((piece) => {
      const [name, interval = ''] = piece.split('=');
      return [name.trim(), interval.split(':').map(parseValue)];
    }),
  );

async function plot(inputs: string[], { out, exact, set = [], json, ...picture }: PlotFlags): Promise<void> {
  const parameters = Object.fromEntries(set.map(parseAssignment));
  const { warnings } = await plotStored(inputs, out, { exact, parameters, picture });
  printWarnings(warnings);
  if (json) printJson({ files: [out], warnings });
  else console.log(`Wrote ${out}`);
}

export function addPlotCommand(program: Command): void {
  program
    .command('plot')
    .description('draw snapshots, a history or probes')
    .argument('<inputs...>', 'snapshots or folders of runs, or one CSV file with a time column')
    .option('--out <file>', 'a PNG or SVG picture, or a GIF of all the snapshots', 'plot.png')
    .option('--field <names>', 'the fields or columns to draw', namesOf)
    .option('--slice <coordinates>', 'as in z=0.3 or y=0,z=0', sliceOf)
    .option('--window <intervals>', 'the part to show, as in x=-0.5:1.5,y=-1:1', windowOf)
    .option('--contours <count or levels>', 'as in 30 or 1,2,4', numbersOf)
    .option('--schlieren', "shade the size of the field's gradient")
    .option('--colour-map <name>', 'as in magma, diverging or none')
    .option('--range <low,high>', 'of the values', numbersOf)
    .option('--log', 'show the values on a logarithmic scale')
    .option('--aspect <equal or fill>', 'the shape of a map')
    .option('--exact <problem>', 'draw the exact solution of this problem or case file')
    .option('--no-exact', 'draw no exact solution')
    .option('--set <name=value>', 'a parameter of that problem; may be repeated', collect)
    .option('--title <text>', 'the line above the picture')
    .option('--width <pixels>', 'of the whole picture', parseValue)
    .option('--height <pixels>', 'of the whole picture', parseValue)
    .option('--pixel-ratio <count>', 'image pixels for each of those', parseValue)
    .option('--frames-per-second <count>', 'of a GIF', parseValue)
    .option('--json', 'print one JSON object')
    .action(plot);
}
