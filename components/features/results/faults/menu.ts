import { Activity, StepForward, Unplug, Wrench, Zap } from 'lucide-react';
import {
  faultsOfNet,
  faultsOfPart,
  faultsOfPin,
  parseFault,
  pathOf,
  printFault,
  type Component,
  type Fault,
  type FaultChoice,
  type Netlist,
} from '@/lib/netlist';
import type { Schematic } from '@/lib/schematic/document';
import { formatValue } from '@/lib/units';
import type { ContextItems } from '@/components/state/commands';
import { showDialog } from '@/components/state/dialogs';
import { notify } from '@/components/state/notice';
import { compiledOf } from '@/components/state/run/compiled';
import { isProbed, toggleProbe, voltageOf } from '@/components/state/run/probes';
import { results } from '@/components/state/run/store';
import { netOfTarget, targetsAt, type Target } from '@/components/state/targets';
import type { MenuEntry, MenuItem } from '@/components/ui/menu';
import { inject, injectionTime, withdraw } from './actions';
import { steppablesOf } from './step-dialog';

/** Larger counts are typed in the Faults panel. */
const MOST_COUNTS = 20;

const componentOf = (netlist: Netlist, target: Target): Component | undefined =>
  target.kind === 'net'
    ? undefined
    : netlist.components.find(({ ref }) => ref === target.component.ref);

function signalsAt(doc: Schematic, target: Target, component?: Component): string[] {
  const { name } = target;
  if (target.kind === 'net') return [voltageOf(name)];
  if (target.kind === 'pin')
    return [voltageOf(netOfTarget(doc, target)?.name ?? name), `i(${name})`];
  return [
    ...(component && pathOf(component) ? [`i(${name})`] : []),
    `p(${name})`,
    ...(results().sample?.values.has(`tj(${name})`) ? [`tj(${name})`, `tdie(${name})`] : []),
  ];
}

function choicesAt(netlist: Netlist, target: Target, component?: Component): FaultChoice[] {
  if (target.kind === 'net') {
    const net = netlist.nets.find(({ name }) => name === target.name);
    return net && ![netlist.ground, netlist.primaryGround].includes(net.name)
      ? faultsOfNet(net.name)
      : [];
  }
  if (!component) return [];
  return target.kind === 'part'
    ? faultsOfPart(component)
    : faultsOfPin(component, target.name.slice(component.ref.length + 1));
}

function faultItem({ fault, label, amount }: FaultChoice, from: number): MenuItem {
  const title = `${label} at ${formatValue(from, 's', 9)}`;
  const injecting = (chosen: Fault) => (): void => {
    const problem = inject('faults', printFault({ ...chosen, from }));
    if (problem) notify(problem, 'error');
  };
  if (amount === undefined)
    return { title, icon: fault.kind === 'open' ? Unplug : Zap, run: injecting(fault) };
  const items = Array.from({ length: Math.min(amount, MOST_COUNTS) }, (_, i) => ({
    title: `${i + 1} of ${amount}`,
    run: injecting({ ...fault, argument: String(i + 1) }),
  }));
  return { title, icon: Zap, items };
}

function itemsAt(doc: Schematic, target: Target): MenuEntry[] {
  const { netlist } = compiledOf(doc);
  const component = componentOf(netlist, target);
  const steps = component && target.kind === 'part' && steppablesOf(component).length > 0;
  const present = doc.faults.filter((text) => {
    const fault = parseFault(text);
    return fault.ok && fault.value.target.toLowerCase() === target.name.toLowerCase();
  });
  return [
    ...signalsAt(doc, target, component).map((signal) => ({
      title: `${isProbed(signal) ? 'Stop probing' : 'Probe'} ${signal}`,
      icon: Activity,
      run: () => toggleProbe(signal),
    })),
    'separator',
    ...(steps
      ? [
          {
            title: 'Step it at a time…',
            icon: StepForward,
            run: () => showDialog('step', { component }),
          },
        ]
      : []),
    ...choicesAt(netlist, target, component).map((choice) => faultItem(choice, injectionTime())),
    ...present.map((text) => ({
      title: `Mend ${text}`,
      icon: Wrench,
      run: () => withdraw('faults', doc.faults.indexOf(text)),
    })),
  ];
}

/** Probes, faults and steps for what is under the pointer. A block has a submenu for each member. */
export const simulationItems: ContextItems = (hit, doc) => {
  const targets = targetsAt(doc, hit);
  return targets.length === 1
    ? itemsAt(doc, targets[0])
    : targets.map((target) => ({
        title: `Probe or break ${target.name}`,
        icon: Zap,
        items: itemsAt(doc, target),
      }));
};
