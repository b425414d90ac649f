export type Cell = string | number;

/** Its texts are the user's own, and not yet escaped for any format. */
export interface Table {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}
