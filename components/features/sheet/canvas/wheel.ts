type Wheel = Pick<
  WheelEvent,
  'deltaX' | 'deltaY' | 'deltaMode' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'timeStamp'
>;

/** A factor to zoom by, or pixels to scroll. */
export type WheelTurn = { zoom: number } | { x: number; y: number };

const PIXELS_PER_LINE = 33;
/** A notch of a mouse wheel scrolls at least this many pixels, and fingers start with fewer. */
const NOTCH = 50;
/** Events closer than this belong to one swipe, however fast it becomes. */
const SWIPE_GAP_MS = 200;

/**
 * A mouse wheel zooms, two fingers pan, and a pinch, which browsers send with Ctrl, zooms. React
 * Flow does not tell a wheel from a trackpad: it makes both zoom, or both pan.
 */
export function wheelReader(): (event: Wheel) => WheelTurn {
  let lastSwipe = -Infinity;
  return ({ deltaX, deltaY, deltaMode, ctrlKey, metaKey, shiftKey, timeStamp }) => {
    const scale = deltaMode === 0 ? 1 : PIXELS_PER_LINE;
    const [x, y] = [deltaX * scale, deltaY * scale];
    const fine = deltaMode === 0 && (x !== 0 || Math.abs(y) < NOTCH);
    if (ctrlKey || metaKey) return { zoom: Math.exp(-y * (fine ? 0.01 : 0.002)) };
    if (shiftKey) return { x: x || y, y: 0 };
    if (!fine && timeStamp - lastSwipe > SWIPE_GAP_MS) return { zoom: Math.exp(-y * 0.002) };
    lastSwipe = timeStamp;
    return { x, y };
  };
}

/** React Flow doubles the zoom for this many pixels of scrolling, and has no setting for it. */
const PIXELS_TO_DOUBLE = 500;

/** The wheel event on which React Flow zooms about the pointer by `factor`, on any platform. */
export const zoomingEvent = ({ clientX, clientY }: WheelEvent, factor: number): WheelEvent =>
  new WheelEvent('wheel', {
    clientX,
    clientY,
    deltaY: -PIXELS_TO_DOUBLE * Math.log2(factor),
    bubbles: true,
  });
