import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Runs a script of this folder, and resolves to what it sent. Its failure becomes the exit status of this process. */
export async function messagesOf(script, args) {
  const child = fork(new URL(script, import.meta.url), args);
  const messages = [];
  child.on('message', (message) => messages.push(message));
  const [status] = await once(child, 'close');
  if (status !== 0) process.exitCode = 1;
  return messages;
}
