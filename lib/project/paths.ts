/** Where a project's config may be, in the order in which it is looked for. */
export const CONFIG_PATHS = ['', 'config/'].flatMap((folder) =>
  ['yaml', 'yml', 'json'].map((extension) => `${folder}cdme_config.${extension}`),
);
