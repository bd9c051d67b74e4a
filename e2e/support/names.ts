/** Matches an accessible name, with or without the detail that follows it after a colon. */
export const named = (name: string) => ({ name: new RegExp(`^${name.replace(/\W/g, '\\$&')}(: |$)`) });
