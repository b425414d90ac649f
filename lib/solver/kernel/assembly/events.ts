// This is the main loop of the piecewise engine: it integrates to the next event, and reacts to it.
import { cross, nonlinearityOf, tighten } from './bounds';
import { beginCommutation, endCommutation, isCommuting, isWithinCommutation } from './commutations';
import { takeGuessBack } from './commutations';
import { isNoting, noteStop, reserveCycleNotes } from './cycle-notes';
import { diodeCount, noteSegmentChange, observeDiodes } from './diode-use';
import { reserveScratch } from './dynamics';
import { reserveSuspects } from './guards';
import { refreshHeldValues } from './holds';
import { diverged, passCorners, reviewDiodes } from './host';
import { integrateGuess, integrateToEvent } from './integrate';
import { CLOCK_CORNER, CLOCK_END, CLOCK_LIMIT, CLOCK_PAUSE, CLOCK_REFRESH_FROM } from './layout';
import { CLOCK_REVIEW_FROM, CLOCK_TIME, NO_GUARD, REFRESH_DUE } from './layout';
import { REPORT_CROSSED_SIDE, STATUS_JUST_CROSSED } from './layout';
import { STATUS_ONLY_KNEE, STATUS_STAGE, STOP_DIVERGED, STOP_GUARD_CROSSED } from './layout';
import { STOP_PAUSED, STOP_WRONG_COMPARATORS, STOP_WRONG_SEGMENTS } from './layout';
import { publishLevels, settleLogic } from './logic';
import { earlier, findLimit } from './schedule';
import { correctComparators, correctSegments, isSearching, noteProgress } from './search';
import { crossedGuard, noteViolation, violatedGuard, violationCount } from './search';
import { reserveSensitivity } from './sensitivity';
import { followSettings } from './settings';
import { get, getInteger, justAfter, setInteger, tick } from './sizes';
import { interrupted, NOT_STOPPED } from './stiff-modes';
import { areStopsFollowed, beginInterval, tellOfStop } from './stops';
import { clock, firstComparator, report, reservePoints, shareFixedStates } from './topology';
import { status, topology } from './topology';
import { prepareTrace } from './trace';
import { reserveWatch } from './watch';

/** A nonlinearity loses its extra slack once it has been stable for this many ticks. */
const LONG_AGO = 4096;
/** The loop returns after so many stops, since only a new call gets the compiler's faster code. */
const STOPS_IN_A_CALL = 256;

/** Call `attachBounds` first. */
export function attach(
  point: usize,
  dependentValues: usize,
  times: usize,
  counters: usize,
  results: usize,
  guards: i32,
  segmentGuards: i32,
): void {
  reservePoints(point, dependentValues, times, counters, results, guards, segmentGuards);
  reserveWatch();
  reserveSuspects(guards);
  reserveCycleNotes();
  reserveSensitivity();
  reserveScratch();
}

function passCrossing(time: f64): void {
  const guard = crossedGuard();
  const side = getInteger(report, REPORT_CROSSED_SIDE);
  const isKnee = guard < firstComparator;
  if (isKnee) tighten(nonlinearityOf(guard), time - LONG_AGO * tick);
  const onBound = cross(guard, side);
  const hasRestarted = noteViolation(guard, side);
  noteSegmentChange(guard);
  const isAlone = time < earlier(get(clock, CLOCK_LIMIT), CLOCK_REVIEW_FROM);
  setInteger(status, STATUS_JUST_CROSSED, hasRestarted ? NO_GUARD : onBound);
  setInteger(status, STATUS_ONLY_KNEE, <i32>(isKnee && !hasRestarted && isAlone));
}

function react(reason: i32, time: f64): void {
  if (diodeCount > 0) observeDiodes(time);
  if (time >= get(clock, CLOCK_REFRESH_FROM)) refreshHeldValues(time, REFRESH_DUE);
  if (reason == STOP_GUARD_CROSSED) passCrossing(time);
  else if (reason == STOP_WRONG_COMPARATORS) correctComparators();
  settleLogic(time);
  publishLevels();
  if (get(clock, CLOCK_CORNER) <= justAfter(time)) passCorners(time);
  if (get(clock, CLOCK_REVIEW_FROM) <= time) reviewDiodes(time);
}

function enterSettings(start: f64): void {
  followSettings();
  prepareTrace(start, get(clock, CLOCK_LIMIT));
}

/** Where the power stage has changed, this first tries the outcome that the same edge had before. */
function integrateFrom(start: f64): i32 {
  findLimit();
  beginInterval(start);
  const isEdge =
    !isCommuting() && !interrupted && getInteger(status, STATUS_STAGE) != topology.stage;
  if (isEdge && beginCommutation(start)) {
    enterSettings(start);
    const reason = integrateGuess();
    if (reason != NOT_STOPPED) return reason;
    takeGuessBack();
  }
  enterSettings(start);
  return integrateToEvent(
    getInteger(status, STATUS_JUST_CROSSED),
    getInteger(status, STATUS_ONLY_KNEE) != 0,
  );
}

/** A commutation is over at the first stop that is not for one of its own segments, or a pause. */
function followCommutation(reason: i32, time: f64): void {
  if (reason == STOP_WRONG_SEGMENTS) return;
  const isKnee = reason == STOP_GUARD_CROSSED && crossedGuard() < firstComparator;
  const goesOn = isKnee || reason == STOP_PAUSED;
  if (interrupted || !goesOn || !isWithinCommutation(time)) endCommutation();
}

function runToEvent(): void {
  const start = get(clock, CLOCK_TIME);
  const reason = integrateFrom(start);
  if (reason == STOP_DIVERGED) diverged();
  const time = get(clock, CLOCK_TIME);
  setInteger(status, STATUS_ONLY_KNEE, 0);
  if (time > start) setInteger(status, STATUS_JUST_CROSSED, NO_GUARD);
  if (isCommuting()) followCommutation(reason, time);
  if (isNoting) noteStop(reason, start);
  if (areStopsFollowed()) tellOfStop(reason);
  if (reason == STOP_WRONG_SEGMENTS) {
    correctSegments();
    for (let k = 0; diodeCount > 0 && k < violationCount(); k++)
      noteSegmentChange(violatedGuard(k));
  } else if (reason != STOP_PAUSED) react(reason, time);
  if (time > start) noteProgress(time, time - start);
}

/** Runs towards `CLOCK_PAUSE` or `CLOCK_END`. Returns true if it must be called again to get there. */
export function runEvents(): bool {
  shareFixedStates();
  for (let stops = 0; stops < STOPS_IN_A_CALL; stops++) {
    const time = get(clock, CLOCK_TIME);
    if (time >= get(clock, CLOCK_END)) return false;
    if (time >= get(clock, CLOCK_PAUSE) && !isSearching() && !isCommuting()) return false;
    runToEvent();
  }
  return true;
}
