import base from '../../vitest.config.js';

export default { ...base, test: { ...base.test, include: ['lib/**/*.postgres.test.ts'], exclude: [] } };
