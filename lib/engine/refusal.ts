/** The project, the data or the call is at fault, and the message says how. Any other exception is our bug. */
export class Refusal extends Error {
  constructor(
    /** Such as MISSING_COLUMN. */
    readonly code: string,
    message: string,
  ) {
    super(message);
    this.name = 'Refusal';
  }
}
