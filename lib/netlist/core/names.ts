import { listOf } from './diagnostic';
import type { Component, Netlist, NetlistNet } from './netlist';

/** Users' names match whatever their letter case, Unicode form and surrounding spaces. */
export const nameKey = (name: string): string => name.normalize('NFC').trim().toLowerCase();

export const findName = (names: readonly string[], typed: string): string | undefined =>
  names.find((name) => nameKey(name) === nameKey(typed));

export const byRef = <T extends { readonly ref: string }>(items: readonly T[]): Map<string, T> =>
  new Map(items.map((item) => [nameKey(item.ref), item]));

/** Reads `U1.LED2` or `DS1.count` as a component and what follows the last dot. */
export function splitMember<T>(
  refs: ReadonlyMap<string, T>,
  text: string,
): [T, string] | undefined {
  const dot = text.lastIndexOf('.');
  const owner = dot > 0 ? refs.get(nameKey(text.slice(0, dot))) : undefined;
  return owner && [owner, text.slice(dot + 1)];
}

export interface PinOf {
  readonly component: Component;
  readonly pin: string;
}

/** Finds what users name. Each `no…` method words the refusal for a name that was not found. */
export class Names {
  private readonly components: Map<string, Component>;
  private readonly nets = new Map<string, NetlistNet>();

  constructor(private readonly netlist: Netlist) {
    this.components = byRef(netlist.components);
    for (const net of netlist.nets) {
      for (const name of [net.name, ...net.labels]) this.nets.set(nameKey(name), net);
    }
    const ground = netlist.nets.find(({ name }) => name === netlist.ground);
    if (ground) this.nets.set('0', this.nets.get('0') ?? ground);
  }

  component(ref: string): Component | undefined {
    return this.components.get(nameKey(ref));
  }

  net(name: string): NetlistNet | undefined {
    return this.nets.get(nameKey(name));
  }

  /** `U1.LED2`, or by its number `U1.7`. */
  pin(text: string): PinOf | undefined {
    const [component, typed] = splitMember(this.components, text) ?? [];
    if (!component || typed === undefined) return undefined;
    const key = nameKey(typed);
    const pin =
      component.pins.find(({ name }) => nameKey(name) === key) ??
      component.pins.find(({ number }) => nameKey(number) === key);
    return pin && { component, pin: pin.name };
  }

  /** A label outranks a pin of the same spelling; a net that is only named after a pin does not. */
  netOrPin(text: string): NetlistNet | PinOf | undefined {
    const net = this.net(text);
    return net?.labels.length ? net : (this.pin(text) ?? net);
  }

  noPart(text: string): string {
    const [component, pin] = splitMember(this.components, text) ?? [];
    if (!component) return `There is no part "${text}".`;
    const names = component.pins.map(({ name }) => name);
    return `${component.ref} has no pin "${pin}". Its pins are ${listOf(names, 40)}.`;
  }

  noNet(text: string): string {
    if (splitMember(this.components, text)) return this.noPart(text);
    const component = this.component(text);
    if (component) {
      return `${component.ref} is a part. Name a net, or a pin such as ${component.ref}.${component.pins.at(-1)?.name}.`;
    }
    const labelled = this.netlist.nets
      .filter(({ labels }) => labels.length > 0)
      .map(({ name }) => name);
    const known = labelled.length > 0 ? ` The named nets are ${listOf(labelled, 20)}.` : '';
    return `There is no net or pin "${text}".${known}`;
  }
}
