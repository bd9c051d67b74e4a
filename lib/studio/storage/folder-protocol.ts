// What the page and the server of `cdme studio DIR` say to each other.
import type { ProjectFiles } from '../../project/documents';

/** The name of the `<meta>` that tells the page that a folder is served. */
export const FOLDER_META = 'cdme-folder';

export interface FolderFile {
  size: number;
  /** Changes whenever the content may have. */
  stamp: string;
}

/** The answer to `GET api/project`. */
export interface FolderSnapshot {
  name: string;
  /** The folder's path on this machine. */
  root: string;
  /** The documents, and the side files. */
  texts: ProjectFiles;
  /** Every other file, but for hidden ones and run folders. `GET api/file?path=&stamp=` reads one. */
  data: Record<string, FolderFile>;
  /** The run folders, each ending in `/`. `GET api/run?path=` lists the files of one. */
  runs: string[];
  /** What had to be left out, a sentence each. */
  notices: string[];
}

/** One of the list that `POST api/texts` takes. Null stands for no file. */
export interface TextWrite {
  path: string;
  /** What the file must still hold. */
  base: string | null;
  text: string | null;
}

/** The answer to `POST api/texts`: what the disk holds where that was not the base. If any, nothing was written. */
export interface WriteResult {
  conflicts: { path: string; text: string | null }[];
}
