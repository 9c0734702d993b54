/** What kind of fault a {@link SharpwaveError} reports. Codes are stable; messages may be reworded. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_DATA'
  | 'INCOMPATIBLE'
  | 'UNKNOWN_FIELD'
  | 'OUT_OF_RANGE'
  | 'TOO_LARGE'
  | 'CALLBACK_FAILED'
  | 'BREAKDOWN'
  | 'NOT_CONVERGED'
  | 'BUSY'
  | 'NATIVE_UNAVAILABLE'
  | 'INVALID_FILE'
  | 'FILE_EXISTS'
  | 'IO_FAILED';

/** Every error that sharpwave raises. The message gives the cause, then the remedy. */
export class SharpwaveError extends Error {
  override readonly name = 'SharpwaveError';

  /** Also true of an error from another installed copy of the package, as a case file may throw. */
  static override [Symbol.hasInstance](value: unknown): value is SharpwaveError {
    return value instanceof Error && value.name === 'SharpwaveError';
  }

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
