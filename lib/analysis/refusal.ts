import { badArgument, isError, type Diagnostic } from '../netlist';

/** An analysis cannot be made: the circuit has an error, or the request does not fit it. */
export class Refused extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(isError);
    super((errors.length > 0 ? errors : diagnostics).map(({ message }) => message).join(' '));
  }
}

export const refuseArgument = (text: string, reason: string): Refused =>
  new Refused([badArgument(text, reason)]);

export const remark = (
  severity: Diagnostic['severity'],
  code: string,
  message: string,
): Diagnostic => ({ code, severity, message, at: [], refs: [] });
