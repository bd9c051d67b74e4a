import e2e from '../../e2e/playwright.config';

export default { ...e2e, testDir: '.', testMatch: '*.bench.ts', outputDir: '../../test-results', timeout: 900_000 };
