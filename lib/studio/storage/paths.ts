/** The side file of node positions. */
export const LAYOUT_FILE = '.cdme/layout.json';

/** Whether a path stays below the folder that it is joined to, on every system. */
export function isContainedPath(path: string): boolean {
  return (
    path.length <= 1000 &&
    !/[\\\p{Cc}]|^[a-z]:/iu.test(path) &&
    path.split('/').every((part) => part !== '' && !/^\.\.?\s*$/.test(part))
  );
}

/** Hidden files, such as `.git/` and `.env`, are no part of a project. */
export function isProjectPath(path: string): boolean {
  return path === LAYOUT_FILE || (isContainedPath(path) && !`/${path}`.includes('/.'));
}
