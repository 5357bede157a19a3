import { unknownActionMessage } from '../../catalog/explain';
import { isPluginAction } from '../../catalog/names';
import { normalizePermissions, permissionKey, type Permission } from '../../catalog/permission';
import { isNotificationKind } from '../../catalog/resource-kinds';
import { isWildcard, kindOf } from '../../catalog/scope';
import { describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { mapStrings } from '../../model/template';
import { groupBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { hasUnknown, showUnknown } from '../../support/unknown';
import { capitalized, listOf, quote } from '../../support/words';
import { gapsOfAllowance, gapsOfDenial, gapsOfVersion } from '../doubts/catalog-gaps';
import {
  teamsWithUnseenMembers,
  undecidedGrants,
  unnamedHolders,
  unseenOfModel,
  unseenOfPrincipal,
  unseenOfScope,
} from '../doubts/unseen';
import { allowancesOf } from '../engine/allowances';
import type { HeldPermission } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { permissionsIn, type Requirement } from '../engine/requirements';

/** One permission that allows something, and how the principal comes by it. */
export interface GrantPath extends Permission {
  /** From the principal to the permission: `['user a@example.com', 'team sre', 'role custom:reporter']`. */
  readonly through: readonly string[];
  /** Set where the permission is on a folder above the one asked about. */
  readonly inheritedBy?: string;
}

/** The answer to one question about one principal, with the reasons for it. */
export interface Decision {
  /** Whether what can be seen allows it. */
  readonly allowed: boolean;
  /** False where something in `unseen` could turn the answer around. */
  readonly proven: boolean;
  /** Something that it holds may allow it, such as a role with unknown permissions, or a plugin's defaults. */
  readonly undecided: boolean;
  /** What allows it. For a denial, the part that is in place. */
  readonly path: readonly GrantPath[];
  /** Adding these would allow it. */
  readonly missing: readonly Permission[];
  /** What could not be seen, a sentence each. */
  readonly unseen: readonly string[];
}

/** Everybody who may do one thing, with the reasons. */
export interface WhoCan {
  /** Sorted. Each is written as `team:NAME`, `user:EMAIL`, `service-account:NAME`, `group:NAME` or `basic:Viewer`. */
  readonly principals: readonly { readonly principal: string; readonly path: readonly GrantPath[] }[];
  /** Whether the code grants something whose effect it cannot tell, to somebody who is not listed. */
  readonly undecided: boolean;
  /** Why there may be more, a sentence each. */
  readonly unseen: readonly string[];
}

interface Outcome {
  readonly found: { readonly held: HeldPermission; readonly asked: Permission }[];
  readonly missing: Permission[];
  /** Every permission that was asked for in vain, of all the ways. */
  readonly tried: Permission[];
}

function evaluate(access: OrgAccess, key: PrincipalKey, requirement: Requirement): Outcome {
  if ('action' in requirement) {
    const found = allowancesOf(access, key, requirement).map((held) => ({ held, asked: requirement }));
    const missing = found.length > 0 ? [] : [requirement];
    return { found, missing, tried: missing };
  }
  const outcomes = ('all' in requirement ? requirement.all : requirement.any).map((part) =>
    evaluate(access, key, part),
  );
  const tried = outcomes.flatMap((outcome) => outcome.tried);
  if ('all' in requirement) {
    return {
      found: outcomes.flatMap(({ found }) => found),
      missing: outcomes.flatMap(({ missing }) => missing),
      tried,
    };
  }
  const met = outcomes.find(({ missing }) => missing.length === 0);
  const [least = { found: [], missing: [{ action: 'an action that this Grafana lacks', scope: '' }] }] = outcomes;
  return met ? { ...met, tried: [] } : { ...least, tried };
}

export function decide(access: OrgAccess, key: PrincipalKey, requirement: Requirement): Decision {
  const { found, missing, tried } = evaluate(access, key, requirement);
  const allowed = missing.length === 0;
  const inVain = allowed ? [] : tried;
  const gaps = inVain.map((asked) => gapsOfDenial(access, key, asked));
  const undecided = [
    ...inVain.flatMap((asked) => [...undecidedGrants(access, key, asked), ...unnamedHolders(access, key, asked)]),
    ...gaps.flatMap((gap) => gap.undecided),
  ];
  const caveats = allowed
    ? [...unseenOfAllowances(access, found), ...gapsOfVersion(access.catalog)]
    : [
        ...undecided,
        ...tried.flatMap((asked) => [...unseenOfPrincipal(access, key, asked), ...unseenOfScope(access, asked)]),
        ...gaps.flatMap((gap) => gap.unproven),
        ...unseenOfModel(access),
      ];
  const path = found.map(({ held, asked }) => pathOf(access, key, held, asked));
  const unseen = [...new Set(caveats)].map(capitalized);
  const decision = { allowed, proven: unseen.length === 0, undecided: undecided.length > 0, path, unseen };
  return mapStrings({ ...decision, missing: normalizePermissions(missing) }, showUnknown);
}

/** What allows it, or undefined. Cheaper than `decide`, for asking many questions. */
export function pathsFor(access: OrgAccess, key: PrincipalKey, requirement: Requirement): GrantPath[] | undefined {
  const { found, missing } = evaluate(access, key, requirement);
  return missing.length > 0 ? undefined : found.map(({ held, asked }) => pathOf(access, key, held, asked));
}

export function whoCan(access: OrgAccess, requirement: Requirement): WhoCan {
  const answers = access.principals().map((principal) => ({ principal, ...evaluate(access, principal, requirement) }));
  const allowed = answers.filter(({ missing }) => missing.length === 0);
  const keys = new Set(allowed.map(({ principal }) => principal));
  const inVain = answers.flatMap(({ principal, tried }) =>
    keys.has(principal) ? [] : normalizePermissions(tried).map((asked) => ({ principal, asked })),
  );
  const gaps = inVain.map(({ principal, asked }) => gapsOfDenial(access, principal, asked));
  const undecided = [
    ...inVain.flatMap(({ principal, asked }) => undecidedGrants(access, principal, asked)),
    ...gaps.flatMap((gap) => gap.undecided),
  ];
  const named =
    'action' in requirement ? [requirement] : permissionsIn(requirement).filter(({ scope }) => scope !== '');
  const teams = teamsWithUnseenMembers(access).filter((team) => keys.has(team));
  const isLive = access.model.source === 'live';
  const hasBasic = [...keys].some((key) => principalKind(key) === 'basic');
  const unseen = [
    ...undecided,
    ...allowed.flatMap(({ found }) => unseenOfAllowances(access, found)),
    ...gaps.flatMap((gap) => gap.unproven),
    ...(teams.length > 0 ? [`Not all members of ${listOf(teams.map(describePrincipal), 5)} are known.`] : []),
    ...(hasBasic && !isLive ? ['Which users have which basic role is not known.'] : []),
    ...(isLive ? [] : ['Roles that were assigned in other ways are not known. Ask the server, with --live.']),
    ...named.flatMap((asked) => unseenOfScope(access, asked)),
    ...unseenOfModel(access),
  ];
  const principals = allowed.map(({ principal, found }) => ({
    principal,
    path: found.map(({ held, asked }) => pathOf(access, principal, held, asked)),
  }));
  return mapStrings(
    { principals, undecided: undecided.length > 0, unseen: [...new Set(unseen)].map(capitalized) },
    showUnknown,
  );
}

/** One source that is beyond doubt proves a permission, whatever else also gives it. */
function unseenOfAllowances(access: OrgAccess, found: Outcome['found']): string[] {
  return [...groupBy(found, ({ asked }) => permissionKey(asked)).values()].flatMap((ways) => {
    const doubts = ways.map(({ held, asked }) => unseenOfAllowance(access, held, asked));
    return doubts.some((sentences) => sentences.length === 0) ? [] : doubts.flat();
  });
}

function unseenOfAllowance(access: OrgAccess, { source, permission }: HeldPermission, asked: Permission): string[] {
  if (!source.assumed) return gapsOfAllowance(access, source, asked);
  const name = access.directory.describeScope(permission.scope);
  if (source.origin.kind !== 'grant' || !isNotificationKind(source.origin.resource.kind))
    return [`${name} is not private, so it is taken to have Grafana's default grants.`];
  return access.directory.resourceAt(permission.scope)?.defaultGrants === 'removed'
    ? [`The code says that the default grants on ${name} were removed by hand. They count until --live shows that.`]
    : [`Grants on ${name} are not read, so it is taken to have Grafana's default ones.`];
}

export function pathOf(
  access: OrgAccess,
  key: PrincipalKey,
  { source, permission }: HeldPermission,
  asked: Permission,
): GrantPath {
  const through = [...new Set([describePrincipal(key), describePrincipal(source.holder), source.label])];
  const inherited =
    kindOf(permission.scope) === 'folders' &&
    asked.scope !== '' &&
    permission.scope !== asked.scope &&
    !isWildcard(permission.scope);
  return { ...permission, through, ...(inherited && { inheritedBy: access.directory.describeScope(asked.scope) }) };
}

/** A misspelt question would get a confident "no", so it is refused instead. */
export function checkQuestion(access: OrgAccess, { action, scope }: Permission): void {
  const known = access.catalog.action(action) ?? access.catalog.toleratedAction(action);
  if (!known) {
    const isHeld = access.principals().some((key) => access.directly(key).withAction(action).length > 0);
    if (isHeld || isPluginAction(action)) return;
    throw new InputError(unknownActionMessage(action, access.catalog));
  }
  if (scope === '' || scope === '*' || known.scopesIncomplete || hasUnknown(kindOf(scope))) return;
  if (known.scopes.length === 0) throw new InputError(`${quote(action)} takes no scope. Ask without ${quote(scope)}.`);
  if (known.scopes.some((prefix) => kindOf(prefix) === kindOf(scope)) && /^[^:]+:(\*$|[^:]+:.)/.test(scope)) return;
  if (known.scopes.some((prefix) => scope.startsWith(prefix) && scope !== prefix)) return;
  const forms = listOf(
    known.scopes.map((prefix) => quote(`${prefix}…`)),
    9,
    'or',
  );
  throw new InputError(`${quote(scope)} is not a scope of ${quote(action)}. Write ${forms}.`);
}
