/** Starts `NAME.worker.ts`, which the build puts beside the page, wherever that is hosted. */
export const startWorker = (name: string): Worker =>
  new Worker(`workers/${name}.worker.js?${process.env.WORKER_BUILD}`, { type: 'module' });
