// Each takes the node of its supply, and is sized from the textbook's gain in continuous conduction.
import type { Builder } from './builder';

type Topology = (build: Builder, supply: string) => void;

const DEAD_TIME = 0.02;

/** Adds a choke from a switched node into a new output. */
function filter(build: Builder, from: string, volts: number, duty: number, watts = build.watts) {
  const henries = build.henriesFor(Math.abs(volts), 1 - duty, watts / Math.abs(volts));
  build.inductor(from, build.output(volts, watts), henries);
}

/** Draws the volts and watts of one to three outputs. */
function rails(build: Builder): { volts: number; watts: number }[] {
  const shares = Array.from({ length: build.oneOf([1, 1, 2, 3]) }, () => build.decades(0.1, 1));
  const total = shares.reduce((sum, share) => sum + share);
  return shares.map((share) => {
    const watts = (build.watts * share) / total;
    return { volts: Math.max(build.decades(3.3, 100), watts / 8), watts };
  });
}

const inputChoke = (build: Builder, duty: number): number =>
  build.henriesFor(build.input, duty, build.watts / build.input);

const buck =
  (synchronous: boolean): Topology =>
  (build, supply) => {
    const [duty, node] = [build.between(0.2, 0.8), build.node()];
    build.switch(supply, node, build.gate(duty), build.input, synchronous);
    if (!synchronous) build.diode('0', node, build.input);
    else
      build.switch(
        node,
        '0',
        build.gate(1 - duty - 2 * DEAD_TIME, duty + DEAD_TIME),
        build.input,
        true,
      );
    filter(build, node, duty * build.input, duty);
  };

const boost =
  (tapped: boolean): Topology =>
  (build, supply) => {
    const [duty, drain] = [build.between(0.15, 0.75), build.node()];
    const [turns, anode] = tapped ? [build.between(0.5, 3), build.node()] : [0, drain];
    const volts = (build.input * (1 + turns * duty)) / (1 - duty);
    const henries = inputChoke(build, duty);
    const first = build.inductor(supply, drain, henries);
    if (tapped) build.couple([first, build.inductor(drain, anode, henries * turns ** 2)]);
    if (tapped) build.clamp(drain, supply, (build.input * duty) / (1 - duty));
    build.switch(drain, '0', build.gate(duty), volts);
    build.diode(anode, build.output(volts), volts);
  };

const inverting: Topology = (build, supply) => {
  const [duty, node] = [build.between(0.2, 0.7), build.node()];
  const volts = (build.input * duty) / (1 - duty);
  build.switch(supply, node, build.gate(duty), build.input + volts);
  build.inductor(node, '0', inputChoke(build, duty) * duty);
  build.diode(build.output(-volts), node, build.input + volts);
};

/** These three converters pass their energy through a capacitor. */
const capacitive =
  (kind: 'sepic' | 'cuk' | 'zeta'): Topology =>
  (build, supply) => {
    const [duty, left, right] = [build.between(0.25, 0.7), build.node(), build.node()];
    const volts = (build.input * duty) / (1 - duty);
    const [blocked, henries] = [build.input + volts, inputChoke(build, duty)];
    const farads = (build.watts * build.period * build.decades(3, 12)) / build.input / volts;
    const ohms = Math.sqrt(henries / farads);
    build.cycles = 300;
    build.add('C', left, right, farads);
    // Without a damper the coupling capacitor rings with the chokes for thousands of cycles.
    build.add('C', build.after(left, 'R', ohms), right, 3 * farads);
    const [high, low] = kind === 'zeta' ? [supply, left] : [left, '0'];
    build.switch(high, low, build.gate(duty), blocked);
    const first =
      kind === 'zeta' ? build.inductor(left, '0', henries) : build.inductor(supply, left, henries);
    if (kind === 'sepic') {
      const second = build.inductor('0', right, henries);
      if (build.maybe('coupled chokes', 0.4)) build.couple([first, second]);
      return build.diode(right, build.output(volts), blocked);
    }
    build.diode(kind === 'cuk' ? right : '0', kind === 'cuk' ? '0' : right, blocked);
    filter(build, right, kind === 'cuk' ? -volts : volts, duty);
  };

/**
 * Adds the primary of a flyback or forward converter. Two switches bring their own reset diodes.
 */
function primary(build: Builder, supply: string, duty: number, henries: number, two: boolean) {
  const [gate, drain, top] = [build.gate(duty), build.node(), two ? build.node() : supply];
  build.switch(drain, '0', gate, 2 * build.input);
  if (two) {
    build.switch(supply, top, gate, build.input);
    build.diode('0', top, build.input);
    build.diode(drain, supply, build.input);
  }
  return { drain, winding: build.inductor(top, drain, henries) };
}

const flyback =
  (two: boolean): Topology =>
  (build, supply) => {
    const duty = build.between(0.15, two ? 0.35 : 0.6);
    const [reflected, henries] = [
      (build.input * duty) / (1 - duty),
      inputChoke(build, duty) * duty,
    ];
    const { drain, winding } = primary(build, supply, duty, henries, two);
    if (!two) build.clamp(drain, supply, reflected);
    const secondaries = rails(build).map(({ volts, watts }) => {
      const anode = build.node();
      build.diode(anode, build.output(volts, watts), volts / duty);
      return build.inductor('0', anode, henries * (volts / reflected) ** 2);
    });
    build.couple([winding, ...secondaries]);
  };

const magnetising = (build: Builder): number =>
  (build.input ** 2 * build.period * build.decades(0.3, 3)) / build.watts;

const forward =
  (two: boolean): Topology =>
  (build, supply) => {
    const [duty, henries] = [build.between(0.2, 0.45), magnetising(build)];
    const { drain, winding } = primary(build, supply, duty, henries, two);
    const windings = [winding];
    if (!two) {
      const reset = build.node();
      windings.push(build.inductor('0', reset, henries));
      build.diode(reset, supply, 2 * build.input);
      build.clamp(drain, supply, build.input);
    }
    for (const { volts, watts } of rails(build)) {
      const [anode, node] = [build.node(), build.node()];
      windings.push(build.inductor(anode, '0', henries * (volts / duty / build.input) ** 2));
      build.diode(anode, node, volts / duty);
      build.diode('0', node, volts / duty);
      filter(build, node, volts, duty, watts);
    }
    build.couple(windings);
  };

/** Adds two switches in series across the supply. Returns the node between them. */
function leg(build: Builder, supply: string, high: string, low: string): string {
  const node = build.node();
  build.switch(supply, node, high, build.input, true);
  build.switch(node, '0', low, build.input, true);
  return node;
}

/** These converters drive their transformer both ways, into centre-tapped rectifiers. */
const doubleEnded =
  (kind: 'push-pull' | 'half' | 'full' | 'llc'): Topology =>
  (build, supply) => {
    const duty = kind === 'llc' ? 0.5 - DEAD_TIME : build.between(0.2, 0.45);
    const [first, second] = [build.gate(duty), build.gate(duty, 0.5)];
    const drive = kind === 'half' || kind === 'llc' ? build.input / 2 : build.input;
    const ohms = drive ** 2 / build.watts;
    const henries = ohms * build.period * build.decades(0.3, kind === 'llc' ? 0.6 : 3);
    const windings: string[] = [];
    if (kind === 'push-pull') {
      const drains = [build.node(), build.node()];
      windings.push(
        build.inductor(supply, drains[0], henries),
        build.inductor(drains[1], supply, henries),
      );
      drains.forEach((drain, k) => build.switch(drain, '0', k ? second : first, 2 * drive, true));
    } else {
      let start = leg(build, supply, first, second);
      const resonant = henries / build.between(4, 8);
      const tuned = (build.period / (2 * Math.PI * build.between(0.9, 1.2))) ** 2 / resonant;
      if (kind === 'llc') start = build.after(build.after(start, 'L', resonant), 'C', tuned);
      if (kind === 'half')
        start = build.after(start, 'C', (build.period * build.decades(1, 4)) / ohms);
      const end = kind === 'full' ? leg(build, supply, second, first) : '0';
      windings.push(build.inductor(start, end, henries));
    }
    for (const { volts, watts } of rails(build).slice(0, 2)) {
      const peak = volts / (2 * duty);
      const node = kind === 'llc' ? build.output(volts, watts) : build.node();
      const [upper, lower, own] = [build.node(), build.node(), henries * (peak / drive) ** 2];
      windings.push(build.inductor(upper, '0', own), build.inductor('0', lower, own));
      for (const anode of [upper, lower]) build.diode(anode, node, 2 * peak);
      if (kind !== 'llc') filter(build, node, volts, duty, watts);
    }
    build.couple(windings);
  };

/** A voltage doubler is the dual of the others: in it, a closing switch moves charge. */
const chargePump: Topology = (build, supply) => {
  const node = leg(build, supply, build.gate(0.5 - DEAD_TIME), build.gate(0.5 - DEAD_TIME, 0.5));
  const farads = (build.watts * build.period * build.decades(1, 10)) / build.input ** 2;
  const flying = build.after(node, 'C', farads);
  build.diode(supply, flying, build.input);
  build.diode(flying, build.output(2 * build.input), build.input);
};

export const TOPOLOGIES: Readonly<Record<string, Topology>> = {
  buck: buck(false),
  'synchronous buck': buck(true),
  boost: boost(false),
  'tapped boost': boost(true),
  'inverting buck-boost': inverting,
  SEPIC: capacitive('sepic'),
  Ćuk: capacitive('cuk'),
  zeta: capacitive('zeta'),
  flyback: flyback(false),
  'two-switch flyback': flyback(true),
  forward: forward(false),
  'two-switch forward': forward(true),
  'push-pull': doubleEnded('push-pull'),
  'half bridge': doubleEnded('half'),
  'full bridge': doubleEnded('full'),
  LLC: doubleEnded('llc'),
  'charge pump': chargePump,
};
