import type { RunOutline } from './protocol';
import type { Results } from './results';

/** Why a source is loaded. */
export interface Occasion {
  /** Edits in a row with the same key, such as those of one drag, are one change to the circuit. */
  readonly gesture?: string;
  /** True if the source is not the project, but is only shown in its place for a while. */
  readonly visiting?: boolean;
}

/** Decides which run is the one "before". */
export class Comparison {
  /** The gesture that last changed the circuit. */
  private gesture?: string;
  private visiting = false;

  /** Chooses the ghost for the next run. Only a new change to the project's circuit replaces it. */
  choose(
    results: Results,
    next: RunOutline | undefined,
    { gesture, visiting = false }: Occasion,
  ): Pick<Results, 'ghost' | 'ownRun' | 'ownGhost'> {
    const [run, ghost] = this.visiting
      ? [results.ownRun, results.ownGhost]
      : [results.run, results.ghost];
    this.visiting = visiting;
    if (visiting) return { ghost: run, ownRun: run, ownGhost: ghost };
    const changed = next?.circuit !== run?.circuit;
    const continued = gesture !== undefined && gesture === this.gesture;
    if (changed) this.gesture = gesture;
    const hasResults = run !== undefined && (run.status !== 'failed' || run.time > 0);
    return {
      ghost: changed && !continued && hasResults ? run : ghost,
      ownRun: undefined,
      ownGhost: undefined,
    };
  }
}
