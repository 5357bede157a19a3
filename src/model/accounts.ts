import { indexBy } from '../support/collections';
import type { Organization, Principal, Resource } from './model';
import { principalKind } from './principal';

// A service account is a principal. Its permission list is a resource, whose uid is the account's id.

/** Gives the account that a resource is the list of, and nothing for a resource of another kind. */
export type AccountFinder = (resource: Pick<Resource, 'kind' | 'uid'>) => Principal | undefined;

export function isAccount({ key }: Pick<Principal, 'key'>): boolean {
  return principalKind(key) === 'service-account';
}

export function accountFinder({ principals }: Pick<Organization, 'principals'>): AccountFinder {
  const byId = indexBy(principals.filter(isAccount), ({ id }) => id);
  return ({ kind, uid }) => (kind === 'service account' ? byId.get(uid) : undefined);
}
