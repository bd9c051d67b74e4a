/** Side files hold what is not a project's meaning, such as where its nodes stand. */
export const SIDE_FOLDER = '.cdme/';
export const isSidePath = (path: string): boolean => /^\.cdme\/[\w-]+\.json$/.test(path);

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
  return isSidePath(path) || (isContainedPath(path) && !`/${path}`.includes('/.'));
}
