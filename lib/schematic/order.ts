const collator = new Intl.Collator('en', { numeric: true });

/** R2 comes before R10. Different texts never tie. */
export const compareNaturally = (a: string, b: string): number =>
  collator.compare(a, b) || (a < b ? -1 : a > b ? 1 : 0);
