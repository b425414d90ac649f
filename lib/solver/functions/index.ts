// These files work out the values of the model language's functions and waveforms.
export * from './curves';
export * from './junctions';
export * from './math';
export * from './waveforms';
