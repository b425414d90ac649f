import { formatValue, parseValue } from '../units';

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

/** A time of 0 or more. A string is the reason why it cannot be read. */
export function parseTime(text: string): number | string {
  const time = parseValue(text, 's');
  if (!time.ok) return `"${text.trim()}" is not a time. Write it like 150m or 0.15.`;
  return time.value < 0 ? 'A time cannot be negative.' : time.value;
}

/** A string is the reason why it cannot be read. */
export function parseSetting(text: string): Setting | string {
  const [, target, value, time] = /^(.+?)=([^@]*)(?:@(.*))?$/s.exec(text.trim()) ?? [];
  if (target === undefined) return 'Write a setting like R1=160k, DS1.count=13 or I1=3@400m.';
  const setting = { target: target.trim(), value: value.trim() };
  if (time === undefined) return setting;
  const at = parseTime(time);
  return typeof at === 'string' ? at : { ...setting, at };
}

/** A string is the reason why it cannot be read. */
export function parseFault(text: string): Fault | string {
  const [, target, kind, argument, span] =
    /^(.+):\s*([a-z-]+)\s*(?:=([^@]*))?(?:@(.*))?$/is.exec(text.trim()) ?? [];
  if (target === undefined)
    return 'Write a fault like DS2:open@150m, DS2:short=3 or U1.LED2:ground.';
  const times = span?.split('..').map(parseTime) ?? [];
  const unreadable = times.find((time) => typeof time === 'string');
  if (unreadable) return unreadable;
  const [from, to] = times as (number | undefined)[];
  if (times.length > 2) return 'Write a span like @150m..300m.';
  if (to !== undefined && to <= (from ?? 0)) return 'The fault must end after it starts.';
  return {
    target: target.trim(),
    kind: kind.toLowerCase(),
    ...(argument !== undefined && { argument: argument.trim() }),
    ...(from !== undefined && { from }),
    ...(to !== undefined && { to }),
  };
}

const plain = (value: number): string => formatValue(value, '', 12).replace('µ', 'u');

export const printSetting = ({ target, value, at }: Setting): string =>
  `${target}=${typeof value === 'number' ? plain(value) : value}${at === undefined ? '' : `@${plain(at)}`}`;

export function printFault({ target, kind, argument, from, to }: Fault): string {
  const start = from === undefined && to === undefined ? '' : `@${plain(from ?? 0)}`;
  const end = to === undefined ? '' : `..${plain(to)}`;
  return `${target}:${kind}${argument === undefined ? '' : `=${argument}`}${start}${end}`;
}
