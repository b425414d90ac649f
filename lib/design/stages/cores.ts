/** A pair of ferrite halves. Lengths are in mm, and areas in mm². */
export interface Core {
  readonly name: string;
  readonly area: number;
  readonly pathLength: number;
  /** The window of the bare core, on one side of the centre leg. */
  readonly window: number;
  /** Of a turn in the middle of that window. */
  readonly turnLength: number;
}

/**
 * The smallest first. Area and path are the makers' effective values; window and turn length are
 * worked out from the nominal dimensions of each shape.
 */
export const CORES: readonly Core[] = [
  { name: 'EFD20', area: 31, pathLength: 47, window: 50, turnLength: 35 },
  { name: 'EFD25', area: 58, pathLength: 57, window: 68, turnLength: 45 },
  { name: 'EFD30', area: 69, pathLength: 68, window: 87, turnLength: 51 },
  { name: 'ETD29', area: 76, pathLength: 72, window: 145, turnLength: 51 },
  { name: 'ETD34', area: 97.1, pathLength: 78.6, window: 188, turnLength: 58 },
  { name: 'ETD39', area: 125, pathLength: 92.2, window: 257, turnLength: 67 },
  { name: 'ETD44', area: 173, pathLength: 103, window: 305, turnLength: 76 },
];
