import { printError, showProgress } from './print';

/** The first moments go to loading and compiling, and say little of the pace. */
export const WARM_UP_SECONDS = 2;
const LONG_SECONDS = 60;

function describeDuration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (minutes < 120) return `${minutes} minute${minutes === 1 ? '' : 's'}`;
  return minutes < 2880
    ? `${Math.round(minutes / 60)} hours`
    : `${Math.round(minutes / 1440)} days`;
}

/** Tells the user of work that will take minutes, whether or not standard error is a terminal. */
export class Estimate {
  private readonly began = performance.now();
  private announced = 0;

  constructor(private readonly what: string) {}

  get elapsed(): number {
    return (performance.now() - this.began) / 1000;
  }

  /** Takes the time that the whole work needs. It speaks again only if that is three times off. */
  update(seconds: number, bound: 'about' | 'at least' | 'up to' = 'about'): void {
    const isNews =
      seconds > 3 * this.announced || (bound !== 'at least' && seconds < this.announced / 3);
    const isLong = seconds >= LONG_SECONDS && seconds < Infinity;
    if (this.elapsed < WARM_UP_SECONDS || !isNews || !isLong) return;
    this.announced = seconds;
    showProgress('', 1);
    printError(`note: At this pace, ${this.what} will take ${bound} ${describeDuration(seconds)}.`);
  }
}
