import { principalKind } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { doubt, type Doubt } from '../doubts/doubt';
import { undecidedGrants } from '../doubts/unseen';
import { OrgAccess } from '../engine/org-access';
import { RiskFinder } from '../risk/findings';
import { actionsOn } from './openings';
import { Outsiders, permissionsToBecome } from './outsiders';

// How an outsider may become somebody who gets in.

/** The risk rules that hand over the whole server. */
const SERVER_RULES = new Set(['make-server-admin', 'reset-passwords', 'change-sign-in', 'reset-basic-roles']);

const othersByAccess = new WeakMap<OrgAccess, OrgAccess[]>();

export function possibleEscalations(access: OrgAccess, outsiders: Outsiders): Doubt[] {
  // Only a person is the same principal in another organization.
  const listedUsers = outsiders.listed.filter((key) => principalKind(key) === 'user');
  const others = getOrAdd(othersByAccess, access, () =>
    access.model.organizations.filter(({ id }) => id !== access.orgId).map(({ id }) => new OrgAccess(access.model, id)),
  );
  return [
    ...serverTakeovers(access, outsiders),
    ...others.flatMap((other) => serverTakeovers(other, new Outsiders(other, listedUsers), other.orgId)),
    ...accountTakeovers(access, outsiders),
    ...takeoversById(access, outsiders),
  ];
}

function serverTakeovers(access: OrgAccess, outsiders: Outsiders, otherOrgId?: number): Doubt[] {
  const actions = actionsOn(access, 'server');
  return outsiders.holdingDirectly(actions.map((action) => ({ action, scope: '' }))).flatMap((key) => {
    const held = access.directly(key).all(({ action }) => actions.includes(action));
    return new RiskFinder(access)
      .among(key, held)
      .filter(({ rule }) => SERVER_RULES.has(rule))
      .map(({ permissions }) => doubt('may become admin', key, permissions[0]?.action ?? '', otherOrgId));
  });
}

/** An account whose basic role is not known may be an Admin, and whoever can act as a disabled one can enable it. */
function accountTakeovers(access: OrgAccess, outsiders: Outsiders): Doubt[] {
  const { directory } = access;
  const actions = actionsOn(access, 'service account');
  return outsiders.holdingDirectly(actions.map((action) => ({ action, scope: '' }))).flatMap((key) =>
    access
      .directly(key)
      .all(({ action }) => actions.includes(action))
      .flatMap(({ permission: { scope } }) => {
        const account = directory.principalAt(scope);
        if (account?.basicRole && !account.disabled) return [];
        return [doubt('may act as admin', key, directory.describeScope(scope), account?.disabled === true)];
      }),
  );
}

/** A scope with a number or a token in it may be that of a listed team. */
function takeoversById(access: OrgAccess, outsiders: Outsiders): Doubt[] {
  const asked = outsiders.listed.flatMap((key) =>
    permissionsToBecome(access, access.directory.principals.get(key) ?? { key }),
  );
  return outsiders
    .possiblyHolding(asked)
    .flatMap((key) => asked.flatMap((permission) => undecidedGrants(access, key, permission)));
}
