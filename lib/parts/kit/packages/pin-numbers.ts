/** The pads of a footprint that each pin is on, by the pin's name. */
export type Pads = ReadonlyMap<string, readonly string[]>;

/** More than any package has, so that a slip such as `1-9999999` is refused at once. */
const MOST_PADS = 500;

/** The pads in `1-3,9`. Undefined if a range runs backwards or is absurdly long. */
export function padsIn(text: string): string[] | undefined {
  const pads: string[] = [];
  for (const item of text.split(/[\s,;+]+/).filter(Boolean)) {
    const range = /^(\d+)[-–](\d+)$/.exec(item);
    if (!range) pads.push(item);
    else {
      const [first, last] = [Number(range[1]), Number(range[2])];
      if (last < first || last - first > MOST_PADS) return undefined;
      for (let pad = first; pad <= last; pad++) pads.push(String(pad));
    }
  }
  return pads;
}

/** The reverse of `padsIn`. */
export function printPads(pads: readonly string[]): string {
  const runs: string[][] = [];
  for (const pad of pads) {
    const run = runs.at(-1);
    if (run && Number(pad) === Number(run.at(-1)) + 1) run.push(pad);
    else runs.push([pad]);
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join(','))).join(',');
}

export const printPinNumbers = (pads: Pads): string =>
  [...pads].map(([pin, own]) => `${pin}=${printPads(own)}`).join(' ');

/** Each pin that the text names, as it is typed, with the text of its pads. */
function entriesOf(text: string, pins: readonly string[]): [pin: string, pads: string][] {
  if (!text.includes('=')) {
    const inOrder = text.split(/[\s,;]+/).filter(Boolean);
    return inOrder.map((pads, index) => [pins[index] ?? '', pads]);
  }
  const [before, ...rest] = text.split(/(?:^|[\s,;]+)([^\s,;=]+)\s*=/);
  const entries: [string, string][] = before.trim() ? [['', before]] : [];
  for (let at = 0; at < rest.length; at += 2) entries.push([rest[at], rest[at + 1]]);
  return entries;
}

export type ReadPads = { ok: true; pads: Pads } | { ok: false; message: string };

/** Reads `G=4 D=5-8 S=1-3`, or the same pads in the order of `pins`: `4 5-8 1-3`. */
export function readPinNumbers(text: string, pins: readonly string[]): ReadPads {
  const refuse = (reason: string): ReadPads => {
    const example = pins.map((pin, index) => `${pin}=${index + 1}`).join(' ');
    return { ok: false, message: `${reason} Give each pin its pads, as in "${example}".` };
  };
  const given = new Map<string, readonly string[]>();
  const taken = new Set<string>();
  for (const [typed, listed] of entriesOf(text.trim(), pins)) {
    if (typed === '') return refuse(`"${listed.trim()}" belongs to no pin.`);
    const pin = pins.find((name) => name.toLowerCase() === typed.toLowerCase());
    if (pin === undefined) return refuse(`There is no pin "${typed}".`);
    if (given.has(pin)) return refuse(`${pin} is given twice.`);
    const pads = padsIn(listed);
    if (!pads) return refuse(`"${listed.trim()}" is no range of pads.`);
    for (const pad of pads) {
      if (taken.has(pad)) return refuse(`Pad ${pad} is given twice.`);
      taken.add(pad);
    }
    given.set(pin, pads);
  }
  const bare = pins.find((pin) => !given.get(pin)?.length);
  if (bare !== undefined) return refuse(`${bare} has no pad.`);
  return { ok: true, pads: new Map(pins.map((pin) => [pin, given.get(pin) ?? []])) };
}

/** Says what is wrong with a part's pin numbers. It need not have any. */
export function pinNumbersProblem(text: string, pins: readonly string[]): string | undefined {
  if (text.trim() === '') return undefined;
  const read = readPinNumbers(text, pins);
  return read.ok ? undefined : read.message;
}
