import manifest from '../../package.json' with { type: 'json' };

/** The product's version, as `cdme --version` prints it and run folders record it. */
export const PRODUCT_VERSION: string = manifest.version;
