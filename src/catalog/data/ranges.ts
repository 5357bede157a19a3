import type { Lifetime, When } from '../version';

// Changes that lie between two releases that were read.
export const BY_11_5: When = ['11.1', '11.5'];
export const BY_12_2: When = ['12.1', '12.2'];

// Names that this package has accepted on releases before their own. Every 13.x counts as having the names of 13.3.
export const NEW_IN_12_3: Lifetime = { since: '12.3', accepted: { since: '12.2' } };
export const NEW_IN_12_4: Lifetime = { since: '12.4', accepted: { since: '12.2' } };
export const NEW_IN_13: Lifetime = { since: '13.0', accepted: { since: '12.2' } };
export const SECRETS_PREVIEW: Lifetime = { since: '12.0', accepted: { since: '11.1' } };
export const SECRETS: Lifetime = { since: BY_12_2, accepted: { since: '11.1' } };
export const DOCUMENTED_IN_12_4: Lifetime = { since: '12.4', accepted: { since: '9.1' } };
export const PROTECTED_FIELDS: Lifetime = {
  since: '12.3.1',
  backports: ['11.6.9', '12.0.8', '12.1.5', '12.2.3'],
  accepted: { since: '11.6' },
};

export const GROUP_SYNC: Lifetime = { since: BY_11_5, until: '12.0' };
