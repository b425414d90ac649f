import { Refusal } from '../../common/refusal';

export interface Place {
  /** Absent for the deck itself. */
  readonly file?: string;
  readonly line?: number;
}

export interface DeckDiagnostic extends Place {
  readonly severity: 'error' | 'warning';
  /** A fault in the circuit, in the caller's options, or in the file as a whole. */
  readonly cause: 'deck' | 'argument' | 'unreadable';
  readonly message: string;
}

export function describeDiagnostic({ file, line, message }: DeckDiagnostic): string {
  if (line === undefined) return message;
  return `${file === undefined ? 'Line' : `${file}, line`} ${line}: ${message}`;
}

/** A refusal after which there is no point in reading on. */
export class Fatal extends Refusal {
  constructor(
    message: string,
    readonly kind: DeckDiagnostic['cause'] = 'deck',
  ) {
    super(message);
  }
}

/** Unwinds the reader once the reason has been reported. */
export class Stopped extends Error {}

const MOST_OF_A_SEVERITY = 50;

export class Report {
  readonly diagnostics: DeckDiagnostic[] = [];
  private readonly counts = { error: 0, warning: 0 };
  private readonly seen = new Set<string>();
  private place: Place = {};
  private subject = '';

  get failed(): boolean {
    return this.counts.error > 0;
  }

  /** Runs `work` for one line, and makes an error of its refusal. */
  at(place: Place, subject: string, work: () => void): void {
    const outer = [this.place, this.subject] as const;
    [this.place, this.subject] = [place, subject];
    try {
      work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.error(error.message, error instanceof Fatal ? error.kind : 'deck');
      if (error instanceof Fatal) throw new Stopped();
    } finally {
      [this.place, this.subject] = outer;
    }
  }

  /** `work`, to be run later on behalf of the present line. */
  deferred(work: () => void): () => void {
    const [place, subject] = [this.place, this.subject];
    return () => this.at(place, subject, work);
  }

  error(message: string, cause: DeckDiagnostic['cause'] = 'deck'): void {
    this.add('error', cause, message);
    if (this.counts.error >= MOST_OF_A_SEVERITY) throw new Stopped();
  }

  warn(message: string): void {
    this.add('warning', 'deck', message);
  }

  private add(severity: 'error' | 'warning', cause: DeckDiagnostic['cause'], text: string): void {
    const { file, line } = this.place;
    // A subcircuit's line is read once for each instance.
    const key = `${file}:${line}:${text}`;
    if (this.seen.has(key) || this.counts[severity] >= MOST_OF_A_SEVERITY) return;
    this.seen.add(key);
    const isLast = ++this.counts[severity] === MOST_OF_A_SEVERITY;
    const subject = this.subject && `${this.subject.slice(0, 200)}: `;
    const message = `${subject}${text}${isLast ? ` Further ${severity}s are left out.` : ''}`;
    this.diagnostics.push({
      severity,
      cause,
      message,
      ...(file !== undefined && { file }),
      ...(line !== undefined && { line }),
    });
  }
}
