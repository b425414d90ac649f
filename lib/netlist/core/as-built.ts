import { Groups } from './groups';
import { definitionFor, type Component, type Netlist } from './netlist';

const isLink = (part: Component): boolean => part.fitted && definitionFor(part).joinsPins === true;

/** The netlist as a board has it: a part that is only copper there, a loop probe, joins its nets. */
export function asBuilt(netlist: Netlist): Netlist {
  const links = netlist.components.filter(isLink);
  if (links.length === 0) return netlist;
  const groups = new Groups<Component>();
  for (const link of links) {
    const [a, b] = Object.values(link.nets);
    groups.join(a, b, link);
  }
  // Joined nets take the name of a ground, or else of a label.
  const labelled = netlist.nets.filter(({ labels }) => labels.length > 0);
  const names = new Map<string, string>();
  for (const name of [
    ...[netlist.ground, netlist.primaryGround].flatMap((ground) => ground ?? []),
    ...[...labelled, ...netlist.nets].map((net) => net.name),
  ]) {
    if (!names.has(name)) for (const member of groups.reach(name).keys()) names.set(member, name);
  }
  const nameOf = (net: string): string => names.get(net) ?? net;
  const components = netlist.components
    .filter((part) => !isLink(part))
    .map((part) => ({
      ...part,
      nets: Object.fromEntries(Object.entries(part.nets).map(([pin, net]) => [pin, nameOf(net)])),
    }));
  const nets = netlist.nets
    .filter(({ name }) => nameOf(name) === name)
    .map(({ name }) => {
      const members = netlist.nets.filter((net) => nameOf(net.name) === name);
      const pins = members.flatMap((net) => net.pins);
      return {
        name,
        labels: members.flatMap(({ labels }) => labels),
        pins: pins.filter((pin) => !links.some(({ ref }) => ref === pin.ref)),
      };
    });
  const { primaryGround } = netlist;
  return { ...netlist, components, nets, primaryGround: primaryGround && nameOf(primaryGround) };
}
