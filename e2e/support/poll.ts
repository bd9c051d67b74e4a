import { expect } from '@playwright/test';

/** Like `expect.poll`, which by itself would soon look only once a second. */
export const poll = <T>(read: () => T | Promise<T>) => expect.poll(read, { intervals: [30, 60, 120] });
