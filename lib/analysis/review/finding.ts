import {
  about,
  definitionFor,
  type Diagnostic,
  type Netlist,
  type Place,
  type ValueChange,
} from '../../netlist';
import type { ParamValue } from '../../parts/kit/definition';
import type { Breach } from '../../parts/kit/rules';
import type { Waiver } from '../../schematic/document';
import { formatValue } from '../../units';

/** A breach, with its places on the drawing. */
export interface Finding extends Omit<Breach, 'change'> {
  readonly at: readonly Place[];
  readonly change?: Omit<ValueChange, 'value'> & {
    readonly value: ParamValue;
    readonly label: string;
    readonly unit: string;
  };
  /** True if it stops the run, and so cannot be waived. */
  readonly fatal?: boolean;
  /** The reason of its waiver. Its severity is then `note`. */
  readonly waived?: string;
}

export interface Verdicts {
  /** Errors first. */
  readonly findings: readonly Finding[];
  /** What could not be looked at, and why: a sentence for each. */
  readonly notChecked: readonly string[];
}

export const fromDiagnostic = ({
  code,
  severity,
  message,
  hint,
  at,
  refs,
}: Diagnostic): Finding => ({
  severity,
  rule: code,
  parts: refs,
  subject: at.flatMap(({ pin, net }) => pin ?? net ?? []).join(' ') || undefined,
  message,
  remedy: hint,
  at,
  fatal: severity === 'error',
});

export function locate({ components }: Netlist, { change, ...breach }: Breach): Finding {
  const named = (ref: string) => components.find((component) => component.ref === ref);
  const { at } = about(breach.parts.flatMap((ref) => named(ref) ?? []));
  const target = change && named(change.ref);
  // A pasted model has a role's figures in its text, where no remedy can set them.
  const param = target && definitionFor(target).params[change.param];
  if (!target || !param) return { ...breach, at };
  const stored = { part: target.part, param: target.storedAs[change.param] ?? change.param };
  return {
    ...breach,
    at,
    change: { ...change, ...stored, label: param.label, unit: 'unit' in param ? param.unit : '' },
  };
}

/** The same for one finding at either end of the mains range, and for the waiver of it. */
export const keyOf = ({
  rule,
  parts,
  subject,
}: Pick<Finding, 'rule' | 'parts' | 'subject'>): string =>
  JSON.stringify([rule, subject ?? '', ...[...parts].sort()]);

const SEVERITIES = ['error', 'warning', 'note'];

const OF_THE_WHOLE_RUN = ['not-settled', 'open-budget'];

const excess = ({ value = 0, limit = 0 }: Finding): number => Math.abs(value - limit);

/** Errors first, and of the findings with one key only the worst. */
export function distinct(findings: readonly Finding[]): Finding[] {
  const rank = ({ severity }: Finding): number => SEVERITIES.indexOf(severity);
  const worst = new Map<string, Finding>();
  for (const finding of findings) {
    // With no part to tell them by, only their words tell two findings apart, unless their rule
    // has one thing to say in every corner.
    const isNamed = finding.parts.length > 0 || OF_THE_WHOLE_RUN.includes(finding.rule);
    const key = isNamed && !finding.fatal ? keyOf(finding) : finding.message;
    const other = worst.get(key);
    if (!other || (rank(finding) - rank(other) || excess(other) - excess(finding)) < 0)
      worst.set(key, finding);
  }
  return [...worst.values()].sort((a, b) => rank(a) - rank(b));
}

export function applyWaivers(
  findings: readonly Finding[],
  waivers: readonly Waiver[] = [],
): Finding[] {
  const reasons = new Map(waivers.map((waiver) => [keyOf(waiver), waiver.reason]));
  return distinct(
    findings.map((finding) => {
      const waived = finding.fatal ? undefined : reasons.get(keyOf(finding));
      return waived === undefined ? finding : { ...finding, severity: 'note', waived };
    }),
  );
}

/** All of a finding in one text. */
export const describeFinding = ({ message, source, remedy, change, waived }: Finding): string =>
  [
    message,
    source && `Source: ${source}.`,
    remedy,
    change && `${describeChange(change)}.`,
    waived !== undefined && `Waived: ${waived}`,
  ]
    .filter(Boolean)
    .join(' ');

export function describeChange({
  ref,
  label,
  value,
  unit,
}: NonNullable<Finding['change']>): string {
  const text = typeof value === 'string' ? value : formatValue(value, unit, 4);
  return `Set ${ref} ${label[0].toLowerCase()}${label.slice(1)} to ${text}`;
}
