import { ORG_ROLES } from '../../catalog/names';
import { SERVICE_ACCOUNT_SCOPE, TEAM_SCOPE, USER_SCOPE } from '../../catalog/scope';
import type { Principal } from '../../model/model';
import { principalKind, principalName, type PrincipalKey } from '../../model/principal';
import { principalId } from './counterparts';
import { needToFindDropped, noteUnseenNamesakes, reportAbsent, reportTaken } from './existence';
import type { Listing, Site } from './site';

const TEAMS: Listing = { noun: 'team', action: 'teams:read', prefix: TEAM_SCOPE };
const USERS: Listing = { noun: 'user', action: 'org.users:read', prefix: USER_SCOPE };
const ACCOUNTS: Listing = { noun: 'service account', action: 'serviceaccounts:read', prefix: SERVICE_ACCOUNT_SCOPE };

export function listingOf(key: PrincipalKey): Listing {
  return principalKind(key) === 'team' ? TEAMS : principalKind(key) === 'user' ? USERS : ACCOUNTS;
}

export function checkPrincipals(site: Site): void {
  const ours = new Set(site.deployed.principals.filter(({ owned }) => owned).map(principalId));
  for (const principal of site.code.principals) {
    const { key, owned, adopt, byId } = principal;
    const [listing, live] = [listingOf(key), site.counterparts.principal(principal)];
    if (!live && (!owned || adopt)) {
      const candidates = (): string[] =>
        byId ? [] : site.live.principals.filter((p) => listingOf(p.key) === listing).map((p) => principalName(p.key));
      reportAbsent(site, { listing, name: principalName(key), candidates, adopt, isTakenOnTrust: byId });
    }
    if (!owned || listing === USERS) continue;
    if (!live && !adopt) noteUnseenNamesakes(site, listing);
    if (live?.key === key && !adopt && !ours.has(principalId(live))) reportTaken(site, describe(site, live));
    needToManage(site, principal, live);
  }
  for (const dropped of site.dropped.principals) needToDrop(site, dropped);
}

function needToDrop(site: Site, dropped: Principal): void {
  const { key, id, owned, externalGroups } = dropped;
  const [listing, live] = [listingOf(key), site.counterparts.principalWithId(dropped)];
  if (listing === USERS || !(owned || externalGroups)) return;
  if (!live) return needToFindDropped(site, listing, id);
  const need = (actions: string[], verb: string): void =>
    site.credentials.need(actions, listing.prefix + live.id, `${verb} ${describe(site, live)}`);
  if (owned)
    need(listing === TEAMS ? ['teams:delete', 'teams.permissions:read'] : ['serviceaccounts:delete'], 'delete');
  if (externalGroups) need(['teams.permissions:read', 'teams.permissions:write'], 'end the team sync of');
}

function describe(site: Site, { key }: Principal): string {
  return site.describe(listingOf(key).noun, principalName(key));
}

function needToManage(site: Site, principal: Principal, live: Principal | undefined): void {
  const { key, adopt, members, admins, externalGroups } = principal;
  const [listing, subject] = [listingOf(key), describe(site, principal)];
  const isNew = !live && !adopt;
  const isTeam = listing === TEAMS;
  const actions = [listing.action, ...(isNew ? [] : [isTeam ? 'teams:write' : 'serviceaccounts:write'])];
  if (isTeam) actions.push('teams.permissions:read');
  if (members ?? admins ?? externalGroups) actions.push('teams.permissions:write');

  if (isNew) site.credentials.need([isTeam ? 'teams:create' : 'serviceaccounts:create'], '', `create ${subject}`);
  site.credentials.need(actions, listing.prefix + (live?.id ?? '*'), `manage ${subject}`, site.levelForAdminOf(isNew));
  if (!isTeam && live?.basicRole !== principal.basicRole) checkBasicRole(site, principal, subject);
}

function checkBasicRole({ caller, facts, findings }: Site, { basicRole = 'None' }: Principal, subject: string): void {
  if (basicRole === 'None' || facts.live.server.isGrafanaAdmin) return;
  if (caller.basicRole === undefined) {
    findings.couldNotCheck("Whether the credentials' own basic role is as high as those of the service accounts.");
  } else if (ORG_ROLES.indexOf(basicRole) > ORG_ROLES.indexOf(caller.basicRole)) {
    findings.add(
      'error',
      'credentials',
      `The code gives ${subject} the basic role ${basicRole}, and the credentials are only ${caller.basicRole}. ` +
        `Raise them to ${basicRole}.`,
    );
  }
}
