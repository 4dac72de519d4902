import fc from 'fast-check';

export const settingsArbitrary = fc.constant({});
