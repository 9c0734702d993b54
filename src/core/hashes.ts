import type * as Crypto from 'node:crypto';
import { createRequire } from 'node:module';

// Loading it takes a twentieth of the time of importing this package.
const nodeCrypto = (): typeof Crypto => createRequire(import.meta.url)('node:crypto') as typeof Crypto;

export const startSha256 = (): Crypto.Hash => nodeCrypto().createHash('sha256');

/** Twelve hexadecimal digits. */
export const randomTag = (): string => nodeCrypto().randomBytes(6).toString('hex');

export const randomId = (): string => nodeCrypto().randomUUID();
