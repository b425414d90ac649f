/** The measurements of one run, by Backlit and by ngspice on the exported deck. */
export interface Comparison {
  readonly example: string;
  readonly ours: Readonly<Record<string, number | null>>;
  readonly theirs: Readonly<Record<string, number>>;
}

/** Prints them side by side, and fails the process if any differs by more than that fraction. */
export function printAgreement(comparisons: readonly Comparison[], tolerance: number): void {
  const rows = comparisons.flatMap(({ example, ours, theirs }) =>
    Object.entries(ours).map(([name, value]) => {
      const difference = (value ?? NaN) / theirs[name] - 1;
      if (!(Math.abs(difference) <= tolerance)) process.exitCode = 1;
      const [backlit, ngspice] = [value?.toPrecision(6), theirs[name]];
      return { example, name, backlit, ngspice, '%': (100 * difference).toFixed(3) };
    }),
  );
  console.table(rows);
}
