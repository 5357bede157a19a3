import type { When } from '../version';

// Changes whose release is known only as a range. Every 13.x counts as having the current roles and actions.
export const BY_9_2: When = ['9.1', '9.2'];
export const BY_12_2: When = ['11.1', '12.2'];
export const BY_13: When = ['12.2', '13.0'];
export const UNDATED: When = ['9.1', '13.0'];
