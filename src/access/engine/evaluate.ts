import { RECEIVER_READ_ACTION } from '../../catalog/alerting';
import { ORG_ROLES, type OrgRole } from '../../catalog/names';
import { defaultNotificationGrant, isOnNotifications } from '../../catalog/notification-grants';
import type { Permission } from '../../catalog/permission';
import { resourceScope } from '../../catalog/resource-kinds';
import { viaKey } from '../../model/model';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import type { HeldPermission } from './holdings';
import type { OrgAccess } from './org-access';
import { isMet, type Requirement } from './requirements';

// Every answer of every command comes from this file. docs/architecture.md has a worked example.

/** A permission that somebody holds, and the permission of a requirement that it allows. */
export interface Way {
  readonly held: HeldPermission;
  readonly asked: Permission;
}

export interface Evaluation {
  readonly isMet: boolean;
  /** Every permission that takes part, in any of the requirement's alternatives. Empty if it is not met. */
  readonly ways: readonly Way[];
  /** Those of the first alternative that is met. If none is, the part of the first that is in place. */
  readonly firstWays: readonly Way[];
  /** What that alternative lacks. */
  readonly missing: readonly Permission[];
  /** What all the alternatives lack. Empty if it is met. */
  readonly lacking: readonly Permission[];
}

const LACKED_BY_VERSION: Permission = { action: 'an action that this Grafana lacks', scope: '' };

/**
 * For somebody who is all these principals at once, such as a member of a team who is an Editor. `most` limits the ways
 * to one permission through each of their teams and basic roles.
 */
export function evaluate(
  access: OrgAccess,
  principals: readonly PrincipalKey[],
  requirement: Requirement,
  most = Infinity,
): Evaluation {
  if ('action' in requirement) {
    const ways = principals
      .flatMap((key) => allowancesOf(access, key, requirement, most))
      .map((held) => ({ held, asked: requirement }));
    const missing = ways.length > 0 ? [] : [requirement];
    return { isMet: ways.length > 0, ways, firstWays: ways, missing, lacking: missing };
  }
  const parts = ('all' in requirement ? requirement.all : requirement.any).map((part) =>
    evaluate(access, principals, part, most),
  );
  const met = parts.filter((part) => part.isMet);
  const isMet = 'all' in requirement ? met.length === parts.length : met.length > 0;
  const chosen = 'all' in requirement ? parts : (isMet ? met : parts).slice(0, 1);
  return {
    isMet,
    ways: isMet ? met.flatMap(({ ways }) => ways) : [],
    firstWays: chosen.flatMap(({ firstWays }) => firstWays),
    missing: isMet || parts.length > 0 ? chosen.flatMap(({ missing }) => missing) : [LACKED_BY_VERSION],
    lacking: isMet ? [] : parts.flatMap(({ lacking }) => lacking),
  };
}

/** `evaluate(…).isMet`, which stops as soon as it can tell. With `counts`, only the permissions that pass it are held. */
export function meets(
  access: OrgAccess,
  principals: readonly PrincipalKey[],
  requirement: Requirement,
  counts?: (held: HeldPermission) => boolean,
): boolean {
  return isMet(requirement, (action, scope) =>
    principals.some((key) =>
      counts
        ? allowancesOf(access, key, { action, scope }).some(counts)
        : allowancesOf(access, key, { action, scope }, 1).length > 0,
    ),
  );
}

/**
 * The basic roles with which the principal's people meet a requirement that neither it nor the role meets alone. A team
 * that may only open a folder reads its rules that way, since Viewers hold `alert.rules:read` on every folder.
 */
export function completingBasicRoles(access: OrgAccess, key: PrincipalKey, requirement: Requirement): OrgRole[] {
  const roles = access.possibleBasicRoles(key);
  if (roles.length === 0 || meets(access, [key], requirement)) return [];
  const lacking = rolesLacking(access, requirement);
  return roles.filter((role) => lacking.includes(role) && meets(access, [key, `basic:${role}`], requirement));
}

const lackingByRequirement = new WeakMap<Requirement, { access: OrgAccess; roles: OrgRole[] }>();

/** The basic roles that do not meet it alone. One requirement is asked of many principals in a row. */
function rolesLacking(access: OrgAccess, requirement: Requirement): OrgRole[] {
  const known = lackingByRequirement.get(requirement);
  if (known?.access === access) return known.roles;
  const roles = ORG_ROLES.filter((role) => !meets(access, [`basic:${role}`], requirement));
  lackingByRequirement.set(requirement, { access, roles });
  return roles;
}

/** What allows a principal something: that which is stated, or else Grafana's default grants. */
export function allowancesOf(
  access: OrgAccess,
  key: PrincipalKey,
  asked: Permission,
  most = Infinity,
): HeldPermission[] {
  const ignoresScope =
    asked.action === RECEIVER_READ_ACTION && !access.catalog.version.has('contact points are read by scope');
  const held = access.grantsOf(key, asked.action, ignoresScope ? '' : asked.scope, most);
  const stated = held.filter(({ source }) => !source.assumed);
  return stated.length > 0 ? stated : [...held, ...defaultsOfUnmentioned(access, key, asked)];
}

/** The default grants that allow it. `allowancesOf` leaves them out where something that is stated allows it too. */
export function defaultAllowancesOf(access: OrgAccess, key: PrincipalKey, asked: Permission): HeldPermission[] {
  const assumed = access.grantsOf(key, asked.action, asked.scope).filter(({ source }) => source.assumed);
  return [...assumed, ...defaultsOfUnmentioned(access, key, asked)];
}

/** A contact point or policy tree that the source does not mention has the default grants too. */
export function defaultsOfUnmentioned(access: OrgAccess, key: PrincipalKey, asked: Permission): HeldPermission[] {
  if (!isOnNotifications(asked.action)) return [];
  return access.holdersFor(key).flatMap((holder) => {
    const role = basicRoleOf(holder);
    const { kind, uid, level } = (role && defaultNotificationGrant(access.catalog, role, asked)) ?? {};
    if (!kind || uid === undefined || !level || access.model.listedKinds.includes(kind)) return [];
    const resource = { kind, uid };
    const permission = { action: asked.action, scope: resourceScope(resource) };
    if (access.directory.resourceAt(permission.scope)) return [];
    const source = {
      holder,
      origin: { kind: 'grant', resource, level } as const,
      via: viaKey(kind, uid),
      label: `${level} on the ${kind} (Grafana's default)`,
      permissions: [permission],
      byDefault: true,
      assumed: true,
    };
    return [{ source, permission }];
  });
}
