/** A file that cannot be opened. The message gives the place and the cause. */
export class ProjectError extends Error {
  override name = 'ProjectError';
}
