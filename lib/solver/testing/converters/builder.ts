import fc from 'fast-check';

const DRAWS = 400;
const short = (value: number): string => value.toPrecision(4);

/** Writes the lines of one converter, and draws its values and its optional parts from a seed. */
export class Builder {
  readonly lines: string[] = [];
  /** These are the strays, snubbers and clamps that it was given. */
  readonly extras = new Set<string>();
  /** This holds the node of each output. */
  readonly outputs: string[] = [];
  readonly period: number;
  readonly input: number;
  readonly watts: number;
  /** It takes this many cycles to settle. */
  cycles = 120;
  private readonly draws: number[];
  private count = 0;

  constructor(seed: number) {
    this.draws = fc.sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed, numRuns: DRAWS });
    this.period = Number(short(1 / this.decades(30e3, 600e3)));
    this.input = this.decades(5, 400);
    this.watts = Math.min(this.decades(1, 150), 6 * this.input);
  }

  between(low: number, high: number): number {
    return low + ((high - low) * this.draws.pop()!) / 2 ** 30;
  }

  decades(low: number, high: number): number {
    return Math.exp(this.between(Math.log(low), Math.log(high)));
  }

  oneOf<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.between(0, choices.length))];
  }

  /** Decides whether an optional part is put in. */
  maybe(extra: string, chance: number): boolean {
    const taken = this.between(0, 1) < chance;
    if (taken) this.extras.add(extra);
    return taken;
  }

  node(): string {
    return `n${++this.count}`;
  }

  /** Returns the element's name. */
  add(letter: string, ...fields: (string | number)[]): string {
    const name = `${letter}${++this.count}`;
    const texts = fields.map((field) => (typeof field === 'number' ? short(field) : field));
    this.lines.push([name, ...texts].join(' '));
    return name;
  }

  /** Puts an element after a node, and returns the node at which to go on. */
  after(from: string, letter: string, value: number): string {
    const to = this.node();
    this.add(letter, from, to, value);
    return to;
  }

  stray(from: string, extra: string, chance: number): string {
    return this.maybe(extra, chance) ? this.after(from, 'L', this.decades(1e-9, 50e-9)) : from;
  }

  /**
   * Adds a gate signal that is high for the share `duty` of each period, from the share `from` on.
   */
  gate(duty: number, from = 0): string {
    const { period } = this;
    const [node, edge] = [this.node(), short(period / 1000)];
    const times = `${short(from * period)} ${edge} ${edge} ${short(duty * period)} ${period}`;
    this.add('V', node, '0', `PULSE(0 5 ${times})`);
    return node;
  }

  /** Returns the capacitance whose charge and discharge cost this share of the power. */
  private faradsFor(volts: number, share: number): number {
    return (share * this.watts * this.period) / volts ** 2;
  }

  private snubber(a: string, b: string, volts: number, extra: string): void {
    if (!this.maybe(extra, 0.25)) return;
    const farads = Math.min(this.faradsFor(volts, this.decades(0.002, 0.03)), 10e-9);
    this.add('C', this.after(a, 'R', (this.period * this.decades(5e-4, 5e-3)) / farads), b, farads);
  }

  /** Adds a switch that blocks about so many volts. */
  switch(drain: string, source: string, gate: string, volts: number, needsBody = false): void {
    const inner = this.stray(drain, 'switch lead', 0.15);
    this.add('S', inner, source, gate, '0', 'SW');
    if (needsBody || this.maybe('body diode', 0.5)) this.add('D', source, inner, 'BODY');
    if (this.maybe('switch capacitance', 0.25)) {
      this.add(
        'C',
        inner,
        source,
        Math.min(this.faradsFor(volts, this.decades(0.002, 0.03)), 2e-9),
      );
    }
    this.snubber(drain, source, volts, 'switch snubber');
  }

  diode(anode: string, cathode: string, volts: number): void {
    const inner = this.stray(anode, 'diode lead', 0.3);
    this.add('D', inner, cathode, 'RECT');
    if (this.maybe('parallel diodes', 0.1)) this.add('D', inner, cathode, 'BODY');
    this.snubber(anode, cathode, volts, 'diode snubber');
  }

  /**
   * Adds an inductor that is dotted at `a`, with or without a loss of its own. Returns its name.
   */
  inductor(a: string, b: string, henries: number): string {
    const ohms = (henries / this.period) * this.decades(0.002, 0.03);
    return this.add(
      'L',
      this.maybe('winding resistance', 0.5) ? this.after(a, 'R', ohms) : a,
      b,
      henries,
    );
  }

  /**
   * Draws an inductance for these volts and amps, anywhere from deep continuous to discontinuous
   * conduction.
   */
  henriesFor(volts: number, duty: number, amps: number): number {
    return (volts * duty * this.period) / (amps * this.decades(0.3, 4));
  }

  couple(windings: readonly string[]): void {
    const k = this.maybe('leakage', 0.8) ? 1 - this.decades(0.001, 0.04) : 1;
    windings.forEach((a, index) => {
      for (const b of windings.slice(index + 1)) this.add('K', a, b, k.toFixed(5));
    });
  }

  /** Adds a capacitor and a load from a new node to ground. Returns the node. */
  output(volts: number, watts = this.watts): string {
    const node = `out${this.outputs.length + 1}`;
    const ohms = volts ** 2 / watts;
    const lead = this.stray(node, 'ESL', 0.2);
    const inner = this.maybe('ESR', 0.5)
      ? this.after(lead, 'R', ohms * this.decades(5e-4, 0.01))
      : lead;
    this.add('C', inner, '0', (this.period * this.decades(5, 14)) / ohms);
    if (volts > 12 && this.maybe('LED load', 0.12)) {
      const leds = `D(IS=1e-16 N=${short(0.85 * volts)} RS=${short(0.2 * ohms)})`;
      this.lines.push(`.model LED${node} ${leds}`);
      this.add('D', node, '0', `LED${node}`);
    } else {
      this.add('R', this.stray(node, 'load lead', 0.1), '0', ohms);
    }
    this.outputs.push(node);
    return node;
  }

  /** May add a clamp that catches the drain above a rail. */
  clamp(drain: string, rail: string, volts: number): void {
    if (this.maybe('RCD clamp', 0.4)) {
      const [node, ohms] = [this.node(), (2 * volts) ** 2 / (this.watts * this.decades(0.02, 0.1))];
      this.diode(drain, node, this.input + 2 * volts);
      this.add('R', node, rail, ohms);
      this.add('C', node, rail, (this.period * this.decades(3, 12)) / ohms);
    } else if (this.maybe('TVS clamp', 0.35)) {
      const node = this.node();
      this.add('D', drain, node, 'RECT');
      this.add('D', rail, node, 'TVS');
      this.lines.push(
        `.model TVS D(IS=1n RS=0.5 BV=${short(volts * this.between(1.6, 3))} IBV=1m)`,
      );
    }
  }

  models(): string[] {
    const ohms = this.input ** 2 / this.watts;
    const on = short(Math.min(ohms * this.decades(3e-4, 0.01), 8));
    const off = this.oneOf(['ROFF=1e6', 'ROFF=1e7', 'ROFF=1e8', 'ROFF=1e9', 'ROFF=1e10', '']);
    const diode = (): string =>
      `D(IS=${short(this.decades(1e-12, 1e-5))} N=${short(this.between(1, 1.9))} RS=${short(this.decades(3e-3, 0.1))})`;
    return [
      `.model SW SW(VT=2.5 RON=${on} ${off})`,
      `.model RECT ${diode()}`,
      `.model BODY ${diode()}`,
    ];
  }
}
