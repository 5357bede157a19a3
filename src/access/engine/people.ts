import type { AccessModel, Organization, Principal } from '../../model/model';
import { ANONYMOUS, type PrincipalKey } from '../../model/principal';
import { everybodyOf, mappingOf, namedIn, rankOfSignedIn, signedIn, type SignIn } from '../../model/sign-in';
import { indexBy } from '../../support/collections';

export interface People {
  /** The organization's own, and those who have a basic role without being listed there. */
  readonly principals: Principal[];
  /** For each whose basic role comes from a sign-in: the one that gives it the highest. */
  readonly signIns: ReadonlyMap<PrincipalKey, SignIn>;
}

export function peopleOf({ signIns, target: { anonymous } }: AccessModel, organization: Organization): People {
  const origins = new Map<PrincipalKey, SignIn>();
  if (signIns.length === 0 && !anonymous) return { principals: organization.principals, signIns: origins };
  const principals = indexBy(organization.principals, ({ key }) => key);
  for (const signIn of signIns) {
    const mapping = mappingOf(signIn);
    for (const key of mapping ? [everybodyOf(signIn), ...namedIn(mapping)] : []) {
      const known = principals.get(key);
      const gets = mapping && signedIn(mapping, [key], organization.id);
      // A user's own role is a fact, and the mapping's only follows at the next sign-in.
      const isSettled = origins.has(key) ? rankOfSignedIn(known) >= rankOfSignedIn(gets) : known?.basicRole;
      if (!gets?.basicRole || isSettled) continue;
      principals.set(key, { ...known, key, ...gets });
      origins.set(key, signIn);
    }
  }
  if (anonymous && (anonymous.orgId ?? organization.id) === organization.id)
    principals.set(ANONYMOUS, { key: ANONYMOUS, basicRole: anonymous.role });
  return { principals: [...principals.values()], signIns: origins };
}
