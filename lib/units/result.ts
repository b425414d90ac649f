/** Why something that a user gave cannot be taken, as a sentence for that user. */
export interface Failure {
  readonly ok: false;
  readonly message: string;
}

/** What comes of input that may be wrong. Our own bugs are thrown instead. */
export type Result<T> = { readonly ok: true; readonly value: T } | Failure;

export const success = <T>(value: T): Result<T> => ({ ok: true, value });

export const failure = (message: string): Failure => ({ ok: false, message });

/** The value of a result that cannot have failed, unless by a bug of ours. */
export function unwrap<T>(result: Result<T>): T {
  if (result.ok) return result.value;
  throw new Error(result.message);
}
