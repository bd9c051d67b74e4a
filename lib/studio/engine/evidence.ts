/** What the worker loads only when a run is first recorded or opened, so that the first preview does not wait for it. */
export { explainCell } from '../../evidence/diff/cell';
export { changedRows } from '../../evidence/diff/changed-rows';
export { diffRuns, outlineOf } from '../../evidence/diff/rows';
export { yamlChanges } from '../../evidence/diff/yaml';
export { reopenRun } from '../../evidence/folder/reopen';
export { requireOutput } from '../../evidence/folder/results';
export { memorySink } from '../../evidence/folder/sink';
export { closeStored, openStored } from '../../evidence/folder/stored';
export { writeRun } from '../../evidence/folder/write';
export { reportHtml } from '../../evidence/report/report';
export { verifyRun } from '../../evidence/verify/verify';
