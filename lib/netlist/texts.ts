import { formatValue, parseValue } from '../units';
import { failure, success, type Result } from '../units/result';

/** `R1=160k`, `DS1.count=13`, `ambient=85` or `I1=3@400m`. A number is in the parameter's unit. */
export interface Setting {
  readonly target: string;
  readonly value: string | number;
  readonly at?: number;
}

/** `DS2:open@150m..300m`, `DS2:short=3` or `U1.LED1:bridge=LED2`. */
export interface Fault {
  /** A part, a pin or a net. */
  readonly target: string;
  /** In lower case. */
  readonly kind: string;
  /** What follows "=". */
  readonly argument?: string;
  /** Absent: from the start. */
  readonly from?: number;
  /** Absent: to the end. */
  readonly to?: number;
}

/** Reads a time of 0 or more, in seconds. */
export function parseTime(text: string): Result<number> {
  const time = parseValue(text, 's');
  if (!time.ok) return failure(`"${text.trim()}" is not a time. Write it like 150m or 0.15.`);
  return time.value < 0 ? failure('A time cannot be negative.') : time;
}

export function parseSetting(text: string): Result<Setting> {
  const [, target, value, time] = /^(.+?)=([^@]*)(?:@(.*))?$/s.exec(text.trim()) ?? [];
  if (target === undefined)
    return failure('Write a setting like R1=160k, DS1.count=13 or I1=3@400m.');
  const setting = { target: target.trim(), value: value.trim() };
  if (time === undefined) return success(setting);
  const at = parseTime(time);
  return at.ok ? success({ ...setting, at: at.value }) : at;
}

export function parseFault(text: string): Result<Fault> {
  const [, target, kind, argument, span] =
    /^(.+):\s*([a-z-]+)\s*(?:=([^@]*))?(?:@(.*))?$/is.exec(text.trim()) ?? [];
  if (target === undefined)
    return failure('Write a fault like DS2:open@150m, DS2:short=3 or U1.LED2:ground.');
  const times: number[] = [];
  for (const time of span?.split('..').map(parseTime) ?? []) {
    if (!time.ok) return time;
    times.push(time.value);
  }
  const [from, to] = [times.at(0), times.at(1)];
  if (times.length > 2) return failure('Write a span like @150m..300m.');
  if (to !== undefined && to <= (from ?? 0)) return failure('The fault must end after it starts.');
  return success({
    target: target.trim(),
    kind: kind.toLowerCase(),
    ...(argument !== undefined && { argument: argument.trim() }),
    ...(from !== undefined && { from }),
    ...(to !== undefined && { to }),
  });
}

const plain = (value: number): string => formatValue(value, '', 12).replace('µ', 'u');

export const printSetting = ({ target, value, at }: Setting): string =>
  `${target}=${typeof value === 'number' ? plain(value) : value}${at === undefined ? '' : `@${plain(at)}`}`;

export function printFault({ target, kind, argument, from, to }: Fault): string {
  const start = from === undefined && to === undefined ? '' : `@${plain(from ?? 0)}`;
  const end = to === undefined ? '' : `..${plain(to)}`;
  return `${target}:${kind}${argument === undefined ? '' : `=${argument}`}${start}${end}`;
}
