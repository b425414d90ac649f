import { current, scale, type Value } from '../../../solver/language';
import { add } from '../../expression/algebra';
import { Fatal } from '../statements/diagnostics';
import type { Device } from './device';
import type { LibraryChip } from '../context/options';
import type { Parameters } from '../context/parameters';

/** Builds a chip of the library on the device's terminals. */
export function placeChip(device: Device, chip: LibraryChip, named: Parameters): void {
  const { assembly, terminals } = device;
  const keys = [...named.left(), ...assembly.changes.keysOf(device.path)];
  const params = new Map(keys.map((key) => [key, named.get(key) ?? 0]));
  const build = (nodes: readonly string[]) => {
    const built = chip.build({ ref: device.label, nodes, params, ambient: assembly.celsius });
    if (!built.ok) throw new Fatal(built.message);
    return built.value;
  };
  const built = build(terminals.map(({ node }) => node));
  assembly.elements.push(...built.elements);
  assembly.couplings.push(...(built.couplings ?? []));
  assembly.monitors.push(...(built.monitors ?? []));
  assembly.outputs.push(...(built.outputs ?? []));
  for (const part of built.smoothParts ?? []) assembly.smoothParts.add(part);
  assembly.counts.elements += built.elements.length;
  device.temperatures = built.temperatures;
  // Pins that share a net share a node. A build with every pin apart tells their elements apart.
  const apart = terminals.map(() => device.inner('apart'));
  const into = (node: string): Value =>
    add(
      build(apart).elements.flatMap((element) => [
        element.plus === node ? current(element) : 0,
        element.minus === node ? scale(current(element), -1) : 0,
      ]),
    );
  terminals.forEach(({ currents }, index) => currents.push(() => into(apart[index])));
}
