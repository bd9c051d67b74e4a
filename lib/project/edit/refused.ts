/** A change that cannot be made to the text as it stands. Its message is for the user, and nothing was changed. */
export class EditRefused extends Error {
  override name = 'EditRefused';
}
