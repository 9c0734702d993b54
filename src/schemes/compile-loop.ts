import { compileFunction } from 'node:vm';

let compiled = 0;

/** A function that has seen no calls yet, so that V8 can inline a user's function. No user's text may enter it. */
export function compileLoop(parameters: string[], body: string): unknown {
  const source = `// The number ${compiled++} keeps V8 from finding this source in its cache.\n${body}`;
  return compileFunction(source, parameters, { filename: 'sharpwave:row-loop' });
}
