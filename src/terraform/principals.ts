import type { Principal } from '../model/model';
import { principalKind, principalName, type PrincipalKey } from '../model/principal';
import { toExpression, toTemplate } from '../model/template';
import { hasUnknown } from '../support/unknown';
import { interpolate } from './configuration';
import { mustExist } from './must-exist';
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
      // An object that turns from owned into referenced is let go, not deleted.
      if (kind !== 'user') configuration.forget(addresses.principal(key));
      if (kind === 'team') configuration.forget(groupsAddress(writer, key));
    }
  }
  if (!addresses.instance.legacyProvider) emitTeamIds(writer);
}

function lookUp({ configuration, addresses, placement }: OrganizationWriter, key: PrincipalKey): void {
  const [kind, name, text] = [principalKind(key), addresses.name(principalName(key)), toTemplate(principalName(key))];
  if (kind === 'user') configuration.lookup('grafana_organization_user', name, { ...placement, email: text });
  else if (kind !== 'team') configuration.lookup('grafana_service_account', name, { ...placement, name: text });
  else if (addresses.instance.legacyProvider) configuration.lookup('grafana_team', name, { ...placement, name: text });
}

/** One list request finds every existing team. */
function emitTeamIds({ configuration, addresses, organization, placement }: OrganizationWriter): void {
  const teams = organization.principals.filter(({ key, owned, adopt, byId }) => {
    return principalKind(key) === 'team' && !byId && (!owned || adopt);
  });
  if (teams.length === 0) return;
  const names = teams.filter(({ formerNames }) => !formerNames?.length).map(({ key }) => principalName(key));
  const lifecycle = mustExist(configuration, `${addresses.name()}_team_names`, {
    wanted: names.filter((name) => !hasUnknown(name)),
    found: 'self.teams[*].name',
    message: 'Grafana has no team of these names, or the credentials may not read them',
  });
  const lookup = configuration.lookup('grafana_teams', addresses.name(), { ...placement, lifecycle });
  configuration.local(addresses.teamIds, interpolate(`{ for team in ${lookup}.teams : team.name => team.id }`));
}

function groupsAddress({ addresses }: OrganizationWriter, team: PrincipalKey): string {
  return `grafana_team_external_group.${addresses.name(principalName(team))}`;
}

function emitTeam(writer: OrganizationWriter, team: Principal): void {
  const { configuration, addresses, placement } = writer;
  const name = addresses.name(principalName(team.key));
  // The provider makes the team before it finds that a member is unknown, and then loses track of it.
  // Through the lookup, the plan fails instead.
  const emails = (users: PrincipalKey[] | undefined): string[] | undefined =>
    users?.map((user) => interpolate(`data.grafana_organization_user.${addresses.name(principalName(user))}.email`));
  const address = configuration.resource('grafana_team', name, {
    ...placement,
    name: toTemplate(principalName(team.key)),
    email: team.email && toTemplate(team.email),
    members: emails(team.members),
    admins: emails(team.admins),
    lifecycle: { ignore_changes: team.email === undefined ? ['email', 'preferences'] : ['preferences'] },
  });
  if (team.adopt) configuration.import({ to: address, id: addresses.importId(existingId(writer, team.key)) });
  configuration.move(...writer.historyOf(team.key).map((former) => groupsAddress(writer, former)));
  if (!team.externalGroups) return configuration.forget(groupsAddress(writer, team.key));

  const groups = configuration.resource('grafana_team_external_group', name, {
    provider: placement.provider,
    team_id: interpolate(`${address}.id`),
    groups: team.externalGroups.map(toTemplate),
  });
  if (team.adopt) configuration.import({ to: groups, id: addresses.importId(existingId(writer, team.key)) });
}

function existingId(writer: OrganizationWriter, key: PrincipalKey): string {
  const { addresses } = writer;
  const history = writer.historyOf(key).reverse();
  if (history.length > 1 && principalKind(key) === 'team' && !addresses.instance.legacyProvider) {
    const ids = history.map((name) => `local.${addresses.teamIds}[${toExpression(principalName(name))}]`);
    return interpolate(`try(${ids.join(', ')})`);
  }
  lookUp(writer, key);
  return interpolate(addresses.principalId(key, false));
}

function emitServiceAccount(writer: OrganizationWriter, account: Principal): void {
  const { configuration, addresses, placement } = writer;
  const address = configuration.resource('grafana_service_account', addresses.name(principalName(account.key)), {
    ...placement,
    name: toTemplate(principalName(account.key)),
    role: account.basicRole ?? 'None',
    is_disabled: account.disabled ?? false,
  });
  if (account.adopt) configuration.import({ to: address, id: addresses.importId(existingId(writer, account.key)) });
}
