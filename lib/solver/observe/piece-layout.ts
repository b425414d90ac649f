// The kernel compiles this file too, so it holds only constants.

/** A piece of trajectory has this many equally spaced points, both of its ends included. */
export const PIECE_POINTS = 5;

/** A summary of a signal has this many numbers: least, greatest, mean and mean square. */
export const SUMMARY_SIZE = 4;
