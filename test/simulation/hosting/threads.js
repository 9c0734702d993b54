import { readdirSync } from 'node:fs';

/** The threads of this process, on Linux. */
export const countThreads = () => readdirSync('/proc/self/task').length;
