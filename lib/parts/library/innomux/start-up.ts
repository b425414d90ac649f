import {
  above,
  all,
  below,
  choose,
  heldFor,
  latch,
  not,
  type Condition,
  type Signal,
} from '../../../solver/language';
import type { Chip } from './chip';

/** CTRL counts as at its cap this close under the reference. */
const CAP_MARGIN = 1e-3;
/** The least that the first stage lasts, so that CTRL reaches the level where its ramp starts. */
const PRESET_SECONDS = 200e-6;
/** Leaves room for the ripple of a rail that is held at its floor. */
const FLOOR_FACTOR = 1.1;

export interface StartUp {
  /** VLED is under the level that keeps BP alive. */
  readonly starving: Condition;
  /** VLED is too near that level to be lowered. */
  readonly atFloor: Condition;
  /** The LED rail has reached its first level. */
  readonly ledUp: Condition;
  /** For each CV output: its turn to be brought up has come. */
  readonly cvStarted: readonly Condition[];
  /** All outputs have reached their first levels, so CTRL ramps or has done so. */
  readonly staged: Condition;
  /** CTRL has reached the reference once. */
  readonly ramped: Condition;
  readonly controlAtCap: Condition;
  /** Where each CV output's FB pin is held. */
  readonly cvSetPoints: readonly Signal[];
  /** Where FB3 is held while the LED rail is regulated. */
  readonly ledSetPoint: Signal;
}

/** VLED comes first, then CV2, then CV1, each to a small level; then all follow CTRL. */
export function startUp({ pin, sheet, cvOutputs }: Chip, running: Condition): StartUp {
  const { reference } = sheet;
  const reached = (...conditions: Condition[]): Condition =>
    latch({ set: all(...conditions), reset: not(running) });
  const starving = below(pin.VLED, sheet.stayAlive);
  const ledLevel = sheet.ledFirstStage * reference;
  const cvLevels = [sheet.cv1FirstStage * reference, sheet.cv2FirstStage * reference];

  const ledUp = reached(heldFor(running, PRESET_SECONDS), not(starving), above(pin.FB3, ledLevel));
  const cv2Up = cvOutputs.length > 1 ? reached(ledUp, above(pin.FB2, cvLevels[1])) : ledUp;
  const staged = reached(cv2Up, above(pin.FB1, cvLevels[0]));
  const controlAtCap = above(pin.CTRL, reference - CAP_MARGIN, CAP_MARGIN);
  const ramped = reached(staged, controlAtCap);
  const control = choose(controlAtCap, reference, pin.CTRL);

  return {
    starving,
    atFloor: below(pin.VLED, FLOOR_FACTOR * sheet.stayAlive),
    ledUp,
    cvStarted: [cv2Up, ledUp],
    staged,
    ramped,
    controlAtCap,
    cvSetPoints: cvLevels.map((level) => choose(ramped, reference, choose(staged, control, level))),
    ledSetPoint: choose(staged, control, ledLevel),
  };
}
