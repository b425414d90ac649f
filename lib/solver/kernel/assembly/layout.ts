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
/** The event loop ends exactly at this time. */
export const CLOCK_END = 4;
/** The next corner of any source. */
export const CLOCK_CORNER = 5;
/** Held values are refreshed at the first event after one time, and at the other at the latest. */
export const CLOCK_REFRESH_FROM = 6;
export const CLOCK_REFRESH_BY = 7;
/** The same two times for the next review of the diodes' tables. */
export const CLOCK_REVIEW_FROM = 8;
export const CLOCK_REVIEW_BY = 9;
/** The nonlinearities whose bounds were suspended for a tick get them back. */
export const CLOCK_SUSPENSION_END = 10;
/** The present search for a topology began. */
export const CLOCK_SEARCH_START = 11;
/** Some observer is watching between these two times. */
export const CLOCK_TRACE_FROM = 12;
export const CLOCK_TRACE_TO = 13;
/** An observer that is not coarse is watching between these two times. */
export const CLOCK_EXACT_FROM = 14;
export const CLOCK_EXACT_TO = 15;
/** Until this time, the kernel adds its pieces to totals. It is −∞ while it does not. */
export const CLOCK_SUMS_END = 16;
export const CLOCK_SIZE = 17;

// The status of the event loop is an array of 32-bit integers.
/** The address of the topology of the last integration, or null. */
export const STATUS_TOPOLOGY = 0;
/** Two independent hashes of the settings, so that a topology is found without comparing them. */
export const STATUS_HASH = 1;
export const STATUS_CHECK = 2;
/** The guard that was crossed at the present instant, if any was. */
export const STATUS_JUST_CROSSED = 3;
/** It is 1 if a nonlinearity's passing a knee is all that has happened since the last integration. */
export const STATUS_ONLY_KNEE = 4;
/** It changes whenever the state or the topology does. */
export const STATUS_VERSION = 5;
/** It counts the guards that were found out of bounds in the present search. */
export const STATUS_ROUNDS = 6;
/** These count the events of the present batch, and those of them that are not a junction's. */
export const STATUS_EVENTS = 7;
export const STATUS_SWITCHINGS = 8;
/** While it is 1, the host is told of each stop. */
export const STATUS_LOGGED = 9;
/** It numbers the readout that the observers take. */
export const STATUS_READOUT = 10;
/** This is a hash of the power stage's settings alone. */
export const STATUS_STAGE = 11;
/** So many commutations are remembered. The next counts each change to what is remembered. */
export const STATUS_COMMUTATIONS = 12;
export const STATUS_LESSONS = 13;
export const STATUS_SIZE = 14;

/** The table of commutations has a hash for each of so many, and then so many integers for each. */
export const MOST_COMMUTATIONS = 256;
export const COMMUTATION_SIZE = 16;

/**
 * For this many rounds, every nonlinearity that is out of its segment moves at once. That is quick
 * but may cycle, so later rounds move one at a time.
 */
export const SIMULTANEOUS_ROUNDS = 10;
/** Events are counted in batches, to notice when they come too fast for the run ever to end. */
export const BATCH = 20000;

/** A curve's setting is its table shifted left by this many bits, plus its segment. */
export const TABLE_BITS = 20;

// These are the kinds of nonlinearity.
export const CHOICE = 0;
export const CURVE = 1;
export const MINIMUM = 2;
export const MAXIMUM = 3;

// The line of a curve's segment is these doubles.
export const LINE_SLOPE = 0;
export const LINE_INTERCEPT = 1;
/** Where the line crosses zero. It is NaN unless the segment is steep. */
export const LINE_ROOT = 2;
export const LINE_SIZE = 3;

/** An inductor's table has three segments, and in this one it is not saturated. */
export const UNSATURATED = 1;

// Solving the network gives one of these, or else the number of an unknown that nothing decides.
export const SOLVED = -1;
export const MASSES_CANCEL = -2;

// Building a topology gives these integers: the addresses of three of its arrays, and its rows.
export const BUILT_GUARDS = 0;
export const BUILT_CONSTRAINTS = 1;
export const BUILT_IDS = 2;
export const BUILT_ROWS = 3;
export const BUILT_SIZE = 4;

// These are the operations of a formula.
/** Its parameter is a condition. */
export const OP_CHOOSE = 0;
/** Its parameter points to the gain of each operand. */
export const OP_SUM = 1;
export const OP_MULTIPLY = 2;
export const OP_DIVIDE = 3;
export const OP_MIN = 4;
export const OP_MAX = 5;
export const OP_ROOT = 6;
/** Its parameter points to the number of points, the slopes below and above them, and the points. */
export const OP_CURVE = 7;

// A held value is refreshed if it is older than one of these shares of its interval.
export const REFRESH_ALL = 0.0;
export const REFRESH_DUE = 0.5;
export const REFRESH_OVERDUE = 1.0;

// These are the kinds of condition that change of their own accord.
export const TIMER = 0;
export const CLOCK = 1;
export const SPAN = 2;

// These are the kinds of process in the logic.
export const RUN_LATCH = 0;
export const RUN_FLIP_FLOP = 1;
export const RUN_TIMER = 2;
export const RUN_SAMPLER = 3;
export const RUN_MONITOR = 4;

// Each exponential diode has a record with these fields. Its history is divided into epochs, each of
// which ends at a review of its table.
export const DIODE_CROSSINGS = 0;
export const DIODE_REVIEW_AT = 1;
export const DIODE_SINCE = 2;
export const DIODE_DEADLINE = 3;
export const DIODE_TABLE = 4;
/** The time of the last event. That of the first diode serves for all. */
export const DIODE_SEEN_AT = 5;
/** Its extreme voltages in this epoch and the one before. */
export const DIODE_LOWEST = 6;
export const DIODE_HIGHEST = 7;
export const DIODE_LOWEST_BEFORE = 8;
export const DIODE_HIGHEST_BEFORE = 9;
/** The longest interval of this epoch in which it conducted, with its current and loop then. */
export const DIODE_DWELL_SECONDS = 10;
export const DIODE_DWELL_AMPS = 11;
export const DIODE_LOOP_OHMS = 12;
/** Its lowest voltage in a long interval of this epoch. */
export const DIODE_LOW_VOLTS = 13;
/** Its voltage at the last event. */
export const DIODE_LAST_VOLTS = 14;
export const DIODE_SIZE = 15;
/** An interval between events counts as long if it lasts this share of the longest. */
export const LONG_DWELL = 0.25;
/** An interval replaces the longest so far if it is longer by this factor. */
export const LONGER_DWELL = 1.3;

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

// A recorded piece is a header of doubles, and then a row of outputs for each of its points.
export const PIECE_START = 0;
export const PIECE_END = 1;
/** Within an impulse, the piece's times count from this time. Otherwise it is negative. */
export const PIECE_ORIGIN = 2;
export const PIECE_HEADER_SIZE = 8;

/** A step of level k lasts 2^k ticks, and one equation has matrices for at most so many levels. */
export const STEP_LEVELS = 64;
