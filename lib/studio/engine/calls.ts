import { DATA_CALLS } from './data-calls';
import * as jobCalls from './job-calls';
import * as planCalls from './plan-calls';
import * as previewCalls from './preview-calls';
import * as runCalls from './run-calls';
import * as testCalls from './test-calls';
import * as traceCalls from './trace-calls';
import * as viewCalls from './view-calls';

/** Everything that the page can ask of the engine's worker. */
export const CALLS = {
  ...DATA_CALLS,
  ...previewCalls,
  ...planCalls,
  ...jobCalls,
  ...viewCalls,
  ...traceCalls,
  ...runCalls,
  ...testCalls,
};
