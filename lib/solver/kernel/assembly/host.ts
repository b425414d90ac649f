// The kernel calls these functions of its host. `../host.ts` describes them.
export declare function conditionChanged(condition: i32, level: i32): void;
export declare function sample(process: i32): f64;
export declare function storeSample(process: i32, value: f64): void;
export declare function monitorRose(process: i32): void;
export declare function reportEvents(time: f64): void;
export declare function oscillates(): void;

export declare function findTopology(): void;
export declare function diverged(): void;
export declare function stopped(reason: i32, start: f64): void;
export declare function heldValue(hold: i32): f64;
export declare function passCorners(time: f64): void;

export declare function flush(pieces: i32): void;
export declare function renewSums(time: f64, limit: f64, wanted: bool): void;
export declare function tracedRows(): usize;
export declare function inspectedRows(): usize;

export declare function noteConduction(diode: i32, seconds: f64, before: f64, volts: f64): void;
export declare function reviewDiodes(time: f64): void;

export declare function closeBatch(guard: i32): void;
export declare function watchForCycle(guard: i32, side: i32): bool;
export declare function endSearch(): void;
export declare function endSuspension(): void;
