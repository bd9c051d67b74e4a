/** Whether only Spark can reach a location. */
export const isUri = (location: string): boolean => /^(?!file:)[a-z][a-z0-9+.-]+:\//i.test(location);
