/** The net from which all voltages are measured. */
export const GROUND_NET = 'GND';
/** The return of the mains side, which is isolated from ground. */
export const PRIMARY_GROUND_NET = 'PGND';

/** A larger capacitor across the isolation is no Y capacitor: it passes too much current at the mains frequency. */
export const MOST_SAFETY_FARADS = 10e-9;
