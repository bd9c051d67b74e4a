/** Everything that the page can ask of the engine's worker. */
export const CALLS = {};
