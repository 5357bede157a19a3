import { ANONYMOUS, parsePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { InputError } from '../../support/errors';
import { didYouMean, quote } from '../../support/words';
import type { OrgAccess } from '../engine/org-access';

function knowsPrincipal(access: OrgAccess, key: PrincipalKey): boolean {
  if (key === ANONYMOUS || access.directory.principals.has(key) || access.directly(key).sources.length > 0) return true;
  // Code names few users: any other may still be in one of its teams.
  return principalKind(key) === 'user' && access.model.source !== 'live';
}

/** Reads a principal as people write it. A misspelt one would get a confident "no", so it is refused. */
export function findPrincipal(access: OrgAccess, text: string): PrincipalKey {
  const key = parsePrincipal(text.normalize());
  if (knowsPrincipal(access, key)) return key;
  const decomposed = access.principals().find((each) => each.normalize() === key);
  if (decomposed) return decomposed;
  throw new InputError(
    `${access.name} has no ${quote(key)}.${didYouMean(key, access.principals()) || ' "grafana-rbac show --verbose" lists who is there.'}`,
  );
}
