import { definitionFor, type Compiled, type Component } from '../netlist';
import type { Schematic } from '../schematic/document';

// Two projects are the same circuit if they compile to the same thing. These keys are texts that
// are equal just then, whatever was moved, redrawn or typed in a field that nothing computes with.

/**
 * JSON for a circuit, whose signals share nodes and form loops. An object that comes again is
 * written as the number of its first appearance, and a forward reference as what it refers to.
 */
function graphText(root: unknown): string {
  const seen = new Map<object, number>();
  return JSON.stringify(root, (_, given: unknown) => {
    const value: unknown = typeof given === 'function' ? given() : given;
    if (typeof value !== 'object' || value === null) return value;
    if (seen.has(value)) return { again: seen.get(value) };
    seen.set(value, seen.size);
    return value;
  });
}

/**
 * A component's numbers and choices. They count even where the circuit does not show them, because
 * verdicts read ratings and tolerances, and a fault may bring a stray capacitance into play.
 */
function figuresOf(component: Component): unknown {
  const { params } = definitionFor(component);
  return Object.entries(component.values).filter(([name]) => {
    const param = params[name];
    return param.type !== 'text' || param.choices !== undefined;
  });
}

/**
 * What a run depends on, apart from its own options. Free text counts only through what it compiles
 * to, so the text of a SPICE model does and a part number does not. Without a circuit to go by, all
 * values count.
 */
export function circuitKey({ circuit, netlist }: Compiled): string {
  const { components, nets, ambient, ground, primaryGround } = netlist;
  const parts = components.map((component) => {
    const { ref, type, fitted, roles, values } = component;
    return [ref, type, fitted, roles, component.nets, circuit ? figuresOf(component) : values];
  });
  const labels = nets.map((net) => net.labels);
  return JSON.stringify([parts, labels, ambient, ground, primaryGround]) + graphText(circuit);
}

/**
 * What an analysis of a project depends on. Beyond the circuit, a fault table bridges neighbouring
 * pads, a tolerance analysis draws from the figures' ranges, and findings point at parts by id.
 */
export function analysisKey(schematic: Schematic, compiled: Compiled): string {
  const { faults, steps, measurements, settings, catalogue } = schematic;
  const parts = compiled.netlist.components.map(({ part, pins, ranges }) => [
    part,
    pins.map(({ pads }) => pads),
    ranges,
  ]);
  return (
    circuitKey(compiled) + JSON.stringify([parts, faults, steps, measurements, settings, catalogue])
  );
}
