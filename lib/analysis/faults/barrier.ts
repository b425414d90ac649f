import { Groups, pathOf, type Component, type Fault, type Netlist } from '../../netlist';
import { Names } from '../../netlist/core/names';
import { isOutput } from '../../parts/kit/definition/roles';
import { sidesOf } from '../review/isolation';

/** IEC 62368-1 lets anyone touch a direct voltage up to this (class ES1). */
const MOST_SAFE_VOLTS = 60;

const isLive = ({ roles: { source } }: Component): boolean =>
  source?.shape === 'mains' ||
  (source?.shape === 'dc' && Math.abs(source.voltage) > MOST_SAFE_VOLTS);

/** The isolation between the mains side of a drawing and the side that people touch. */
export class Barrier {
  private readonly live: ReadonlySet<string>;
  private readonly touched: ReadonlySet<string>;
  private readonly names: Names;
  /** Where the sides have no ground each, a pin of either is grounded to this one. */
  private readonly onlyGround?: string;

  constructor(netlist: Netlist) {
    const fitted = netlist.components.filter((part) => part.fitted);
    const conduction = new Groups<null>();
    for (const part of fitted.filter(({ roles }) => !roles.capacitor)) {
      for (const [first, ...others] of sidesOf(part)) {
        for (const pin of others) conduction.join(part.nets[first], part.nets[pin], null);
      }
    }
    const around = (nets: readonly (string | undefined)[]): Set<string> => {
      const reached = new Set<string>();
      for (const net of nets) {
        if (net === undefined || reached.has(net)) continue;
        for (const each of conduction.reach(net).keys()) reached.add(each);
      }
      return reached;
    };
    const netsOf = (parts: readonly Component[]): string[] =>
      parts.flatMap(({ nets }) => Object.values(nets));
    const secondaries = fitted.flatMap(
      ({ roles, nets }) => roles.windings?.slice(1).map(({ dotted }) => nets[dotted]) ?? [],
    );
    const outputs = netsOf(fitted.filter(({ roles }) => isOutput(roles)));
    this.live = around([netlist.primaryGround, ...netsOf(fitted.filter(isLive))]);
    this.touched = around(
      [netlist.ground, ...secondaries, ...outputs].filter(
        (net) => net !== undefined && !this.live.has(net),
      ),
    );
    this.names = new Names(netlist);
    if (netlist.primaryGround === undefined) this.onlyGround = netlist.ground;
  }

  /** True if a fault of the part joins the two sides. */
  isCrossedBy(part: Component, { target, kind, argument }: Fault): boolean {
    const netAt = (pin: string): string | undefined => part.nets[pin];
    const own = this.names.pin(target)?.pin;
    const pins =
      kind === 'short' && !argument ? pathOf(part) : kind === 'open' ? [] : [own, argument];
    const nets = (pins ?? []).flatMap((pin) => (pin === undefined ? [] : (netAt(pin) ?? [])));
    if (kind === 'ground' && this.onlyGround !== undefined) nets.push(this.onlyGround);
    return nets.some((net) => this.live.has(net)) && nets.some((net) => this.touched.has(net));
  }

  /** The breakdown of a part's own insulation, if it stands on both sides. */
  breakdownOf({ ref, nets }: Component): Fault | undefined {
    const [from, to] = [this.live, this.touched].map((side) =>
      Object.keys(nets).find((pin) => side.has(nets[pin])),
    );
    return from && to ? { target: `${ref}.${from}`, kind: 'bridge', argument: to } : undefined;
  }
}
