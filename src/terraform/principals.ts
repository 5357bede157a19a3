import { conditionalList, importOnceIf, isListedIn } from '../model/conditions';
import type { Principal } from '../model/model';
import { principalKind, principalName, type PrincipalKey } from '../model/principal';
import { toExpression, toTemplate } from '../model/template';
import { hasUnknown } from '../support/unknown';
import { quote } from '../support/words';
import type { Condition } from './bindings';
import { interpolate } from './configuration';
import { mustExist, REFERENCE_REMEDY } from './must-exist';
import { onlyIf } from './presence';
import { emitFormerNameWarning, emitUnlistedAdminsWarning } from './team-warnings';
import type { OrganizationWriter } from './writer';

export function emitPrincipals(writer: OrganizationWriter): void {
  const { configuration, addresses, organization } = writer;
  for (const principal of organization.principals) {
    const { key, owned, byId } = principal;
    const kind = principalKind(key);
    if (owned) {
      configuration.move(...writer.historyOf(key).map((former) => addresses.principal(former)));
      if (kind === 'team') emitTeam(writer, principal);
      else emitServiceAccount(writer, principal);
    } else {
      if (!byId) lookUp(writer, key);
      if (principal.isUidUsed) teamUid(writer, key);
      // An object that turns from owned into referenced is let go, not deleted.
      for (const each of writer.historyOf(key)) {
        if (kind !== 'user') configuration.forget(addresses.principal(each));
        if (kind === 'team') configuration.forget(groupsAddress(writer, each));
      }
    }
  }
  if (addresses.instance.providerRelease.has('team admins')) emitUnlistedAdminsWarning(writer);
  if (!addresses.listsTeams) return;
  emitTeamIds(writer);
  emitFormerNameWarning(writer);
}

function lookUp(writer: OrganizationWriter, key: PrincipalKey): void {
  const { configuration, addresses } = writer;
  const kind = principalKind(key);
  const name = addresses.name(principalName(key));
  const text = toTemplate(principalName(key));
  const body = { ...writer.placement, ...onlyIf(writer.conditionsOf(key)) };
  if (kind === 'user') configuration.lookup('grafana_organization_user', name, { ...body, email: text });
  else if (kind !== 'team') configuration.lookup('grafana_service_account', name, { ...body, name: text });
  else if (!addresses.listsTeams) configuration.lookup('grafana_team', name, { ...body, name: text });
}

/** The expression for a team's uid. The list of all teams does not serve, so a referenced team gets a lookup of its own. */
export function teamUid(writer: OrganizationWriter, team: PrincipalKey): string {
  const { configuration, addresses, placement } = writer;
  const name = principalName(team);
  const owned = writer.owns(team);
  if (!owned) configuration.lookup('grafana_team', addresses.name(name), { ...placement, name: toTemplate(name) });
  return addresses.teamUid(team, owned);
}

/** One list request finds every existing team. */
function emitTeamIds({ configuration, addresses, organization, placement }: OrganizationWriter): void {
  const teams = organization.principals.filter(({ key, owned, adopt, byId, externalGroups }) => {
    return principalKind(key) === 'team' && !byId && (!owned || adopt || externalGroups);
  });
  if (teams.length === 0) return;
  const namesOf = (isWanted: (team: Principal) => boolean | undefined): string[] =>
    teams
      .filter(isWanted)
      .map(({ key }) => principalName(key))
      .filter((name) => !hasUnknown(name));
  const existence = {
    found: 'self.teams[*].name',
    problem: 'Grafana has no team of these names, or the credentials may not read them',
  };
  const postcondition = [
    ...mustExist(configuration, `${addresses.name()}_team_names`, {
      ...existence,
      wanted: namesOf(({ owned, optional }) => !owned && !optional),
      call: 'Team.fromName(%q)',
      remedy: `${REFERENCE_REMEDY} For a team that was renamed, write its new name and { renamedFrom }.`,
    }),
    ...mustExist(configuration, `${addresses.name()}__adopted_teams`, {
      ...existence,
      wanted: namesOf(({ adopt, formerNames }) => adopt && !formerNames?.length),
      call: 'new Team({ name: %q, adopt: true })',
      remedy: 'Correct each, or take "adopt" out to create it.',
    }),
  ];
  const lifecycle = postcondition.length > 0 ? { postcondition } : undefined;
  const lookup = configuration.lookup('grafana_teams', addresses.name(), { ...placement, lifecycle });
  configuration.local(addresses.teamIds, interpolate(`{ for team in ${lookup}.teams : team.name => team.id }`));
}

function groupsAddress({ addresses }: OrganizationWriter, team: PrincipalKey): string {
  return `grafana_team_external_group.${addresses.name(principalName(team))}`;
}

function emitTeam(writer: OrganizationWriter, team: Principal): void {
  const { configuration, addresses, placement } = writer;
  const address = configuration.resource('grafana_team', addresses.name(principalName(team.key)), {
    ...placement,
    name: toTemplate(principalName(team.key)),
    email: team.email && toTemplate(team.email),
    members: team.members && emailsOf(writer, team.members),
    admins: team.admins && emailsOf(writer, team.admins),
    depends_on: team.dependsOn,
    lifecycle: {
      ignore_changes: unstatedAttributes(writer, team),
      postcondition: team.admins?.length && !team.members ? [noAdminIsAMember(team)] : undefined,
    },
  });
  if (team.adopt) configuration.import({ to: address, id: addresses.importId(existingId(writer, team.key)) });
  configuration.move(...writer.historyOf(team.key).map((former) => groupsAddress(writer, former)));
  if (team.externalGroups) emitGroups(writer, team, team.externalGroups);
  else configuration.forget(groupsAddress(writer, team.key));
}

/** What the provider would empty, although the code says nothing of it. */
function unstatedAttributes({ addresses }: OrganizationWriter, { email, members }: Principal): string[] {
  const keepsMembers = addresses.instance.providerRelease.has('teams keep unstated members');
  return [...(email === undefined ? ['email'] : []), ...(members || keepsMembers ? [] : ['members']), 'preferences'];
}

/** The provider cannot promote a member unless it has the list of members too, and finds that out only in the apply. */
function noAdminIsAMember({ key }: Principal): Condition {
  const both = 'setintersection(self.members, self.admins)';
  return {
    condition: interpolate(`length(${both}) == 0`),
    error_message:
      `The "admins" of team ${toTemplate(quote(principalName(key)))} name people who are ordinary members of it in Grafana: ${interpolate(`join(", ", ${both})`)}. ` +
      'Write "members" on the Team too, or make them admins in Grafana first.',
  };
}

/**
 * The provider makes the team before it finds that a member is unknown, and then loses track of it.
 * Through the lookup, the plan fails instead.
 */
function emailsOf(writer: OrganizationWriter, users: readonly PrincipalKey[]): string[] | string {
  return conditionalList(
    users.map((user) => {
      const conditions = writer.conditionsOf(user);
      const lookup = `data.grafana_organization_user.${writer.addresses.name(principalName(user))}`;
      return { entry: interpolate(`${lookup}${conditions.length > 0 ? '[0]' : ''}.email`), conditions };
    }),
  );
}

/** Creating the resource only adds groups, and fails on one that is there. So the groups of a team that exists are imported. */
function emitGroups(writer: OrganizationWriter, { key, adopt }: Principal, groups: readonly string[]): void {
  const { configuration, addresses, placement } = writer;
  const teamId = `${addresses.principal(key)}.id`;
  const to = configuration.resource('grafana_team_external_group', addresses.name(principalName(key)), {
    provider: placement.provider,
    team_id: interpolate(teamId),
    groups: groups.map(toTemplate),
  });
  if (adopt) return configuration.import({ to, id: addresses.importId(existingId(writer, key)) });
  const names = writer.historyOf(key).map(principalName);
  if (!addresses.listsTeams || names.some(hasUnknown)) return;
  // The id is our own team's, so that somebody else's team of this name fails the plan and keeps its groups.
  const hint = '/* unknown? The team exists already: write adopt: true, or change the name */';
  const exists = names.map((name) => isListedIn(addresses.teamIds, name)).join(' || ');
  configuration.import({ to, id: interpolate(`${teamId} ${hint}`), for_each: importOnceIf([`(${exists})`]) });
}

function existingId(writer: OrganizationWriter, key: PrincipalKey): string {
  const { addresses } = writer;
  const history = writer.historyOf(key).reverse();
  if (history.length > 1 && principalKind(key) === 'team' && addresses.listsTeams) {
    const ids = history.map((name) => `local.${addresses.teamIds}[${toExpression(principalName(name))}]`);
    return interpolate(`try(${ids.join(', ')})`);
  }
  lookUp(writer, key);
  return interpolate(addresses.principalId(key));
}

function emitServiceAccount(writer: OrganizationWriter, account: Principal): void {
  const { configuration, addresses, placement } = writer;
  const address = configuration.resource('grafana_service_account', addresses.name(principalName(account.key)), {
    ...placement,
    name: toTemplate(principalName(account.key)),
    role: account.basicRole ?? 'None',
    is_disabled: account.disabled ?? false,
    depends_on: account.dependsOn,
  });
  if (account.adopt) configuration.import({ to: address, id: addresses.importId(existingId(writer, account.key)) });
}
