// The codes and the memory layouts on which the kernel and its TypeScript host agree. Both compile
// this file, so it holds only constants.

// These are the reasons for which an integration stops.
/** It has passed `CLOCK_PAUSE` with no event. */
export const STOP_PAUSED = 0;
/** It has reached `CLOCK_LIMIT`, where something is scheduled. */
export const STOP_AT_LIMIT = 1;
/** A guard has reached one of its bounds. The report holds its row and the side. */
export const STOP_GUARD_CROSSED = 2;
/** Nonlinearities were outside their segments from the start. The report lists their rows. */
export const STOP_WRONG_SEGMENTS = 3;
/** Comparators disagree with their inputs, which have jumped. The report lists their rows. */
export const STOP_WRONG_COMPARATORS = 4;
/** The state has grown beyond all reason. */
export const STOP_DIVERGED = 5;

/** Stands in for the number of a guard where there is none. */
export const NO_GUARD = -1;

// The clock is an array of doubles, in seconds.
export const CLOCK_TIME = 0;
/** The time since the equations or their inputs last changed. Steps grow with it. */
export const CLOCK_ELAPSED = 1;
/** The integration stops exactly at this time. */
export const CLOCK_LIMIT = 2;
/** The integration stops after the step that passes this time, so that a pause alters no step. */
export const CLOCK_PAUSE = 3;
export const CLOCK_SIZE = 4;

// The report of a stop is an array of 32-bit integers.
export const REPORT_CROSSED_ROW = 0;
/** It is 1 for the upper bound and -1 for the lower. */
export const REPORT_CROSSED_SIDE = 1;
export const REPORT_VIOLATION_COUNT = 2;
/** The rows that are out of bounds start here. */
export const REPORT_VIOLATED_ROWS = 3;

// The table of bounds has these doubles for each guard.
export const BOUND_LOW = 0;
export const BOUND_HIGH = 1;
/** A guard may pass either bound by this much, so that rounding causes no event. */
export const BOUND_SLACK = 2;
export const BOUNDS_SIZE = 3;

// Fast mode keeps these doubles for each guard. Each is the least value seen in a cycle.
export const EXTREME_VALUE = 0;
export const EXTREME_NEGATED_VALUE = 1;
export const EXTREME_MARGIN_BELOW = 2;
export const EXTREME_MARGIN_ABOVE = 3;
export const EXTREMES_SIZE = 4;

// A recorded piece is a header of doubles, and then a row of outputs for each of its points.
export const PIECE_START = 0;
export const PIECE_END = 1;
/** Within an impulse, the piece's times count from this time. Otherwise it is negative. */
export const PIECE_ORIGIN = 2;
export const PIECE_HEADER_SIZE = 8;

/** A step of level k lasts 2^k ticks, and one equation has matrices for at most so many levels. */
export const STEP_LEVELS = 64;
