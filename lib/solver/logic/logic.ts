import { justAfter } from '../functions';
import { inputsOf, type ConditionOf, type Graph, type SignalOf } from '../graph';
import type { Condition, Signal } from '../language';
import { copyBytes, copyDoubles } from '../memory/slab';
import { SolverError, type EventSink, type RunEvent } from '../run';
import type { SwitchingLog } from '../switching/log';
import { explain } from './explain';

/** This is what the logic needs of the analog side. */
export interface LogicHost {
  /**
   * Returns the value of any signal, in the analog solution as it stood before the logic changed.
   */
  read(signal: Signal): number;
  /** Sets a sampled value or resets an integral. */
  write(node: SignalOf<'sampled' | 'integral'>, value: number): void;
  /** Is called for each change of a condition that `watch` was called for. */
  changed?(index: number): void;
}

export interface LogicState {
  readonly ids: readonly string[];
  readonly levels: Uint8Array;
  /**
   * For each timer, these say when it ends if it is running, and how much time it has left if it is
   * not.
   */
  readonly deadlines: Float64Array;
  readonly remaining: Float64Array;
}

const MOST_ROUNDS = 1000;
const [OTHER, ALL, ANY, NOT] = [0, 1, 2, 3];

/**
 * A process runs once the gates have settled, as in a hardware description language. It is a
 * condition with memory, a sampler or a monitor.
 */
interface Process {
  readonly part: string;
  readonly run: () => void;
  /**
   * These are the condition whose rising edge it waits for, or -1, and that condition's level when
   * the process last ran.
   */
  readonly edge: number;
  before: number;
  queued: boolean;
}

/** Runs the conditions of a circuit, event by event. The engine sets the comparators. */
export class Logic {
  /** This holds the level of each condition, by its index in `graph.conditions`. */
  readonly levels: Uint8Array;
  /** At this time a timer, a clock or a time span next changes. */
  nextTime = Infinity;
  /** This holds the time at which each condition next changes of its own accord. */
  readonly deadlines: Float64Array;

  /** For each timer that is not running, this holds how much time it has left. */
  readonly remaining: Float64Array;
  /** These are the indices of the timers, clocks and time spans. */
  readonly timed: number[] = [];

  private time = 0;
  private readonly ids: string[];
  private readonly gateKinds: Uint8Array;
  private readonly inputs: number[][];
  private readonly trueInputs: Int32Array;
  private readonly gatesAfter: number[][];
  private readonly processesAfter: Process[][];
  private readonly processes: Process[] = [];
  private readonly watched: Uint8Array;
  private queue: Process[] = [];
  private running: Process[] = [];
  private readonly fired: [monitor: number, event: RunEvent][] = [];
  private readonly toToggle: number[] = [];
  private readonly toWrite: [SignalOf<'sampled' | 'integral'>, number][] = [];

  constructor(
    private readonly graph: Graph,
    private readonly host: LogicHost,
    private readonly log: SwitchingLog,
    private readonly report: EventSink,
  ) {
    const { conditions } = graph;
    const count = conditions.length;
    this.ids = conditions.map((node) => graph.idOf(node));
    this.levels = new Uint8Array(count);
    this.deadlines = new Float64Array(count);
    this.remaining = new Float64Array(count);
    this.gateKinds = new Uint8Array(count);
    this.inputs = conditions.map((node) => inputsOf(node).map((input) => graph.indexOf(input)));
    this.trueInputs = new Int32Array(count);
    this.watched = new Uint8Array(count);
    this.gatesAfter = conditions.map(() => []);
    this.processesAfter = conditions.map(() => []);
    conditions.forEach((_, index) => this.addCondition(index));
    for (const node of graph.signalsOf('sampled')) this.addSampler(node);
    for (const node of graph.signalsOf('integral')) if (node.reset) this.addSampler(node);
    this.addMonitors();
    this.reset();
  }

  watch(index: number): void {
    this.watched[index] = 1;
  }

  /** Sets a comparator. The gates follow at once; what has memory waits for `settle`. */
  set(index: number, level: number): void {
    const { levels } = this;
    if (levels[index] === level) return;
    levels[index] = level;
    this.log.logicChanged(index, level);
    if (this.watched[index]) this.host.changed?.(index);
    const gates = this.gatesAfter[index];
    for (let i = 0; i < gates.length; i++) {
      this.trueInputs[gates[i]] += level ? 1 : -1;
      this.set(gates[i], this.gateLevel(gates[i]));
    }
    const processes = this.processesAfter[index];
    for (let i = 0; i < processes.length; i++) this.enqueue(processes[i]);
  }

  /** Carries out all that is due at `time`, and all that follows from it and from `set`. */
  settle(time: number): void {
    this.time = time;
    const now = justAfter(time);
    for (let round = 0; this.queue.length > 0 || this.nextTime <= now; round++) {
      if (round > MOST_ROUNDS) throw this.oscillation();
      if (this.nextTime <= now) this.expire(now);
      this.runProcesses();
    }
    if (this.fired.length > 0) this.reportEvents();
    this.log.endCascade();
  }

  /** Moves the deadlines of some timers and clocks on by a span, which ends at `time`. */
  postpone(indices: readonly number[], span: number, time: number): void {
    for (const index of indices) {
      if (this.graph.conditions[index].is === 'timer') this.deadlines[index] += span;
      else this.follow(index, justAfter(time));
    }
    this.findNextTime();
  }

  /**
   * Goes to power-on, where all that has memory is false. Set the comparators next, and then call
   * `settle(0)`.
   */
  reset(): void {
    const none = new Float64Array();
    this.restore({ ids: [], levels: new Uint8Array(), deadlines: none, remaining: none }, 0);
    for (const process of this.processes) process.before = 0;
  }

  save(): LogicState {
    const { ids, levels, deadlines, remaining } = this;
    return {
      ids,
      levels: copyBytes(levels),
      deadlines: copyDoubles(deadlines),
      remaining: copyDoubles(remaining),
    };
  }

  /**
   * Restores a state, and tells neither the host nor the log. Call `settle` afterwards, since the
   * state may be another circuit's.
   */
  restore(state: LogicState, time: number): void {
    const { conditions } = this.graph;
    const places = state.ids === this.ids ? undefined : new Map(state.ids.map((id, i) => [id, i]));
    this.time = time;
    conditions.forEach((node, index) => {
      const from = places ? (places.get(this.ids[index]) ?? -1) : index;
      const known = from >= 0 && node.is === 'timer';
      this.levels[index] = node.is === 'fixed' ? +node.value : from < 0 ? 0 : state.levels[from];
      this.deadlines[index] = known ? state.deadlines[from] : Infinity;
      if (node.is === 'timer') this.remaining[index] = known ? state.remaining[from] : node.seconds;
      if (node.is === 'clock' || node.is === 'during') {
        this.levels[index] = this.follow(index, justAfter(time));
      }
    });
    const done = new Uint8Array(conditions.length);
    conditions.forEach((_, index) => this.recount(index, done));
    this.findNextTime();
    this.log.endCascade();
    for (const process of this.processes) {
      process.before = process.edge < 0 ? 0 : this.levels[process.edge];
      this.enqueue(process);
    }
  }

  /** Reports the events of one instant, in the order of the circuit's monitors. */
  private reportEvents(): void {
    for (const [, event] of this.fired.splice(0).sort(([a], [b]) => a - b)) this.report(event);
  }

  private recount(index: number, done: Uint8Array): number {
    if (!done[index] && this.gateKinds[index] !== OTHER) {
      done[index] = 1;
      let count = 0;
      for (const input of this.inputs[index]) count += this.recount(input, done);
      this.trueInputs[index] = count;
      this.levels[index] = this.gateLevel(index);
    }
    return this.levels[index];
  }

  private gateLevel(gate: number): number {
    const kind = this.gateKinds[gate];
    const count = this.trueInputs[gate];
    return (kind === ALL ? count === this.inputs[gate].length : count > 0 === (kind === ANY))
      ? 1
      : 0;
  }

  private enqueue(process: Process): void {
    if (process.queued) return;
    process.queued = true;
    this.queue.push(process);
  }

  private runProcesses(): void {
    const { queue, toToggle, toWrite, levels } = this;
    this.queue = this.running;
    this.running = queue;
    for (let i = 0; i < queue.length; i++) {
      const process = queue[i];
      process.queued = false;
      process.run();
      if (process.edge >= 0) process.before = levels[process.edge];
    }
    while (queue.length > 0) queue.pop();
    for (let write = toWrite.pop(); write; write = toWrite.pop()) {
      this.host.write(write[0], write[1]);
    }
    for (let index = toToggle.pop(); index !== undefined; index = toToggle.pop()) {
      this.set(index, 1 - levels[index]);
    }
  }

  private expire(now: number): void {
    const { timed, deadlines } = this;
    for (let i = 0; i < timed.length; i++) {
      if (deadlines[timed[i]] <= now) this.set(timed[i], this.follow(timed[i], now));
    }
    this.findNextTime();
  }

  /** Sets the next deadline of a condition whose time has come, and returns its level. */
  private follow(index: number, now: number): number {
    const node = this.graph.conditions[index];
    if (node.is === 'during') {
      this.deadlines[index] = now < node.from ? node.from : now < node.to ? node.to : Infinity;
      return now >= node.from && now < node.to ? 1 : 0;
    }
    if (node.is !== 'clock') {
      this.deadlines[index] = Infinity;
      return 1;
    }
    const { delay, period, high } = node;
    let cycle = Math.max(Math.floor((now - delay) / period), -1);
    if (delay + (cycle + 1) * period <= now) cycle++;
    const fall = delay + cycle * period + high;
    const level = cycle >= 0 && now < fall ? 1 : 0;
    this.deadlines[index] = level ? fall : delay + (cycle + 1) * period;
    return level;
  }

  private findNextTime(): void {
    const { timed, deadlines } = this;
    let next = Infinity;
    for (let i = 0; i < timed.length; i++)
      if (deadlines[timed[i]] < next) next = deadlines[timed[i]];
    this.nextTime = next;
  }

  private addProcess(part: string, inputs: number[], edge: number, run: () => void): Process {
    const process = { part, run, edge, before: 0, queued: false };
    for (const input of inputs) if (input >= 0) this.processesAfter[input].push(process);
    this.processes.push(process);
    return process;
  }

  private addCondition(index: number): void {
    const { graph, levels } = this;
    const node = graph.conditions[index];
    const inputs = this.inputs[index];
    const part = graph.partOf(node);
    const become = (level: number): void => {
      if (levels[index] !== level) this.toToggle.push(index);
    };
    if (node.is === 'all' || node.is === 'any' || node.is === 'not') {
      this.gateKinds[index] = { all: ALL, any: ANY, not: NOT }[node.is];
      for (const input of inputs) this.gatesAfter[input].push(index);
    } else if (node.is === 'latch') {
      const [set, reset] = inputs;
      this.addProcess(part, inputs, -1, () =>
        become(levels[reset] ? 0 : levels[set] | levels[index]),
      );
    } else if (node.is === 'flip-flop') {
      const [data, clock, reset] = inputs;
      const process = this.addProcess(part, [clock, reset], clock, () => {
        if (levels[reset]) become(0);
        else if (levels[clock] > process.before) become(levels[data]);
      });
    } else if (node.is === 'timer') {
      const [run, reset] = inputs;
      this.addProcess(part, inputs, -1, () => {
        if (levels[reset]) become(0);
        this.updateTimer(index, node, levels[run], levels[reset]);
      });
    }
    if (node.is === 'timer' || node.is === 'clock' || node.is === 'during') this.timed.push(index);
  }

  private updateTimer(index: number, node: ConditionOf<'timer'>, run: number, reset: number): void {
    const deadline = this.deadlines[index];
    if (run && !reset) {
      if (deadline < Infinity || this.levels[index]) return;
      this.deadlines[index] = this.time + this.remaining[index];
      this.nextTime = Math.min(this.nextTime, this.deadlines[index]);
      return;
    }
    if (reset) this.remaining[index] = node.seconds;
    if (deadline === Infinity) return;
    if (!reset) this.remaining[index] = deadline - this.time;
    this.deadlines[index] = Infinity;
    if (deadline === this.nextTime) this.findNextTime();
  }

  private addSampler(node: SignalOf<'sampled' | 'integral'>): void {
    const { graph, levels } = this;
    const indexOf = (condition?: Condition): number => (condition ? graph.indexOf(condition) : -1);
    const reset = indexOf(node.reset);
    const on = node.op === 'sampled' ? indexOf(node.on) : -1;
    const process = this.addProcess(graph.partOf(node), [on, reset], on, () => {
      if (reset >= 0 && levels[reset]) this.toWrite.push([node, node.initial]);
      else if (node.op === 'sampled' && levels[on] > process.before) {
        this.toWrite.push([node, this.host.read(node.of)]);
      }
    });
  }

  private addMonitors(): void {
    const { graph, levels } = this;
    const evidence = {
      level: (condition: Condition) => levels[graph.indexOf(condition)] === 1,
      changedNow: (condition: Condition) => this.log.hasJustChanged(graph.indexOf(condition)),
      read: (signal: Signal) => this.host.read(signal),
    };
    for (const [order, monitor] of (graph.circuit.monitors ?? []).entries()) {
      const { part, kind, channel } = monitor;
      const when = graph.indexOf(monitor.when);
      const process = this.addProcess(part, [when], when, () => {
        if (levels[when] <= process.before) return;
        const place = channel === undefined ? {} : { channel };
        const words = explain(monitor, evidence);
        this.fired.push([order, { time: this.time, part, kind, ...place, ...words }]);
      });
    }
  }

  private oscillation(): SolverError {
    const parts = [...new Set([...this.queue, ...this.running].map((process) => process.part))];
    const message = `The logic of ${parts.join(', ')} oscillates without any delay.`;
    return new SolverError('chatter', message, parts);
  }
}
