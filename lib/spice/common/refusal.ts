import { failure, success, type Result } from '../../units/result';

/** Text that cannot be honoured. Whoever knows the line turns it into a diagnostic. */
export class Refusal extends Error {
  override name = 'Refusal';
}

/** A piece of the user's text, short enough for a message. */
export const quoted = (text: string): string =>
  `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;

/** The result of `work`, or the reason why it refuses. */
export function attempt<T>(work: () => T): Result<T> {
  try {
    return success(work());
  } catch (error) {
    if (error instanceof Refusal) return failure(error.message);
    throw error;
  }
}
