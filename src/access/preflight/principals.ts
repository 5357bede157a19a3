import { ORG_ROLES } from '../../catalog/names';
import { SERVICE_ACCOUNT_SCOPE, TEAM_SCOPE, USER_SCOPE } from '../../catalog/scope';
import type { Principal } from '../../model/model';
import { principalKind, principalName, type PrincipalKey } from '../../model/principal';
import { quote, someOf } from '../../support/words';
import { principalId } from '../server/counterparts';
import { needToFindDropped, noteUnseenNamesakes, reportAbsent, reportManaged, reportTaken } from './existence';
import type { Listing, OrganizationCheck } from './organization-check';

export const TEAMS: Listing = { noun: 'team', action: 'teams:read', prefix: TEAM_SCOPE };
export const USERS: Listing = { noun: 'user', action: 'org.users:read', prefix: USER_SCOPE };
export const ACCOUNTS: Listing = {
  noun: 'service account',
  action: 'serviceaccounts:read',
  prefix: SERVICE_ACCOUNT_SCOPE,
};

export function listingOf(key: PrincipalKey): Listing {
  return principalKind(key) === 'team' ? TEAMS : principalKind(key) === 'user' ? USERS : ACCOUNTS;
}

export function checkPrincipals(org: OrganizationCheck): void {
  const ours = new Set(org.deployed.principals.filter(({ owned }) => owned).map(principalId));
  for (const principal of org.code.principals) {
    const { key, owned, adopt, byId, optional } = principal;
    const listing = listingOf(key);
    const live = org.counterparts.principal(principal);
    if (!live && (!owned || adopt)) {
      const candidates = (): string[] =>
        byId ? [] : org.live.principals.filter((p) => listingOf(p.key) === listing).map((p) => principalName(p.key));
      reportAbsent(org, {
        listing,
        name: principalName(key),
        candidates,
        adopt,
        optional: byId ? undefined : (optional ?? false),
        missingKey: listing === TEAMS && org.input.providerRelease.has('one lookup for all teams') ? undefined : key,
        construct: constructOf(org, principal),
        needsNoLookup: byId,
      });
    }
    if (!owned || listing === USERS) continue;
    if (!live && !adopt) noteUnseenNamesakes(org, listing);
    if (live?.key === key && !adopt && !ours.has(principalId(live))) reportTaken(org, describe(org, live));
    if (live && org.caller.external.has(live.key)) {
      reportManaged(org, describe(org, live), listing === TEAMS ? 'an identity provider' : 'a plugin');
    }
    needToManage(org, principal, live);
  }
  for (const dropped of org.dropped.principals) needToDrop(org, dropped);
}

function constructOf(org: OrganizationCheck, { key, id, byId }: Principal): string {
  const listing = listingOf(key);
  const className = listing === TEAMS ? 'Team' : listing === USERS ? 'User' : 'ServiceAccount';
  const call = byId
    ? `fromId(${quote(id ?? '')})`
    : `${listing === USERS ? 'fromEmail' : 'fromName'}(${quote(principalName(key))})`;
  const teams = org.code.principals.filter(
    ({ members = [], admins = [] }) => members.includes(key) || admins.includes(key),
  );
  const places = teams.length > 0 ? `, or its email, from ${someOf(teams.map((team) => describe(org, team)))},` : '';
  return `${className}.${call}${places}`;
}

function needToDrop(org: OrganizationCheck, dropped: Principal): void {
  const { key, id, owned, externalGroups } = dropped;
  const listing = listingOf(key);
  const live = org.counterparts.principalWithId(dropped);
  if (listing === USERS || !(owned || externalGroups)) return;
  if (!live) return needToFindDropped(org, listing, id);
  const need = (actions: string[], verb: string): void =>
    org.credentials.need(actions, listing.prefix + live.id, `${verb} ${describe(org, live)}`);
  if (owned)
    need(listing === TEAMS ? ['teams:delete', 'teams.permissions:read'] : ['serviceaccounts:delete'], 'delete');
  if (externalGroups) need(['teams.permissions:read', 'teams.permissions:write'], 'end the team sync of');
}

function describe(org: OrganizationCheck, { key }: Principal): string {
  return org.describe(listingOf(key).noun, principalName(key));
}

function needToManage(org: OrganizationCheck, principal: Principal, live: Principal | undefined): void {
  const { key, adopt, members, admins, externalGroups } = principal;
  const listing = listingOf(key);
  const subject = describe(org, principal);
  const isNew = !live && !adopt;
  const isTeam = listing === TEAMS;
  const actions = [listing.action, ...(isNew ? [] : [isTeam ? 'teams:write' : 'serviceaccounts:write'])];
  if (isTeam) actions.push('teams.permissions:read');
  if (members ?? admins ?? externalGroups) actions.push('teams.permissions:write');

  if (isNew) org.credentials.need([isTeam ? 'teams:create' : 'serviceaccounts:create'], '', `create ${subject}`);
  org.credentials.need(actions, listing.prefix + (live?.id ?? '*'), `manage ${subject}`, org.levelForAdminOf(isNew));
  if (!isTeam && live?.basicRole !== principal.basicRole) checkBasicRole(org, principal, subject);
}

function checkBasicRole(
  { caller, input, verdict }: OrganizationCheck,
  { basicRole = 'None' }: Principal,
  subject: string,
): void {
  if (basicRole === 'None' || input.live.server.isGrafanaAdmin) return;
  if (caller.basicRole === undefined) {
    verdict.couldNotCheck("Whether the credentials' own basic role is as high as those of the service accounts.");
  } else if (ORG_ROLES.indexOf(basicRole) > ORG_ROLES.indexOf(caller.basicRole)) {
    verdict.add(
      'error',
      'credentials',
      `The code gives ${subject} the basic role ${basicRole}, and the credentials are only ${caller.basicRole}. ` +
        `Raise them to ${basicRole}.`,
    );
  }
}
