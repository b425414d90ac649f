import { definitionFor, Groups, listOf, type Component, type Netlist } from '../../netlist';
import { isOutput } from '../../parts/kit/definition/roles';
import { unchecked, type Outcome } from '../../parts/kit/rules';

/** A part's pins, in sets within which a direct current can flow. */
export function sidesOf(component: Component): (readonly string[])[] {
  const isolated = definitionFor(component).isolated?.(component.values) ?? [];
  const rest = Object.keys(component.nets).filter((pin) => !isolated.flat().includes(pin));
  return [rest, ...isolated];
}

/** Where a drawing has both mains and an isolating part, no direct current may reach an output. */
export function isolationRule({ components, ground, primaryGround }: Netlist): Outcome[] {
  const fitted = components.filter((component) => component.fitted);
  const barriers = fitted.filter((part) => part.pins.length > 2 && sidesOf(part).length > 1);
  const live = fitted.find(({ roles }) => roles.source?.shape === 'mains');
  const start = primaryGround ?? (live && Object.values(live.nets)[0]);
  if (barriers.length === 0) return [];
  if (start === undefined)
    return unchecked(
      'isolation',
      `The isolation across ${listOf(barriers.map(({ ref }) => ref))}`,
      'the drawing has neither mains nor a primary ground',
    );

  const conduction = new Groups<Component>();
  for (const part of fitted) {
    for (const pins of sidesOf(part))
      for (const a of pins)
        for (const b of pins) if (a < b) conduction.join(part.nets[a], part.nets[b], part);
  }
  const outputs = fitted.filter(({ roles }) => isOutput(roles));
  const secondary = [
    ...(primaryGround !== undefined && ground !== undefined && ground !== primaryGround
      ? [ground]
      : []),
    ...outputs.flatMap(({ nets }) => Object.values(nets)),
  ];
  if (secondary.length === 0)
    return unchecked(
      'isolation',
      'The isolation from the mains',
      'the drawing has no load, string or second ground',
    );
  const path = secondary.map((net) => conduction.path(start, net)).find(Boolean);
  if (!path) return [];
  const through = [...new Set(path.map(({ ref }) => ref))];
  return [
    {
      severity: 'error',
      rule: 'isolation',
      parts: [...new Set([...through, ...barriers.map(({ ref }) => ref)])],
      message: `The primary side is joined to the secondary ${through.length > 0 ? `through ${listOf(through)}` : 'by a wire or a label'}, past ${listOf(barriers.map(({ ref }) => ref))}.`,
      remedy: 'Give each side its own ground. Only a Y capacitor of up to 10 nF may join them.',
    },
  ];
}
