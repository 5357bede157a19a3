// Both entry points as one module, so that the reference is one page.
export * from '../../src/index';
export * from '../../src/testing/index';
