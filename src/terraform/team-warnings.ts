import { principalKind, principalName } from '../model/principal';
import { toTemplate } from '../model/template';
import { hasUnknown } from '../support/unknown';
import { interpolate } from './configuration';
import type { OrganizationWriter } from './writer';

/** The provider does not count a team's admins among its members, so `members` alone never removes one. */
export function emitUnlistedAdminsWarning({ configuration, addresses, organization }: OrganizationWriter): void {
  const teams = organization.principals
    .filter(({ owned, members, admins }) => owned && members && !admins)
    .map(({ key }) => ({
      name: toTemplate(principalName(key)),
      admins: interpolate(`${addresses.principal(key)}.admins`),
    }));
  if (teams.length === 0) return;
  const name = `${addresses.name()}__unlisted_team_admins`;
  const described = 'format("%q has %s", team.name, join(" and ", team.admins))';
  const found = `[for team in ${configuration.local(name, teams)} : ${described} if try(length(team.admins), 0) > 0]`;
  configuration.warnUnless(name, {
    condition: interpolate(`length(${found}) == 0`),
    error_message:
      `Teams of ${toTemplate(addresses.label)} have admins that the code does not list: ${interpolate(`join("; ", ${found})`)}. ` +
      'They stay in the team, whatever "members" says. Write "admins" on each Team: admins: [] removes them.',
  });
}

/** If the former name is still another team's, a moved grant changes its holder, and the provider leaves the old one. */
export function emitFormerNameWarning({ configuration, addresses, organization }: OrganizationWriter): void {
  const formerNames = organization.principals
    .filter(({ key, owned }) => principalKind(key) === 'team' && !owned)
    .flatMap(({ formerNames = [] }) => formerNames.filter((name) => !hasUnknown(name)));
  if (formerNames.length === 0) return;
  const name = `${addresses.name()}__former_team_names`;
  const found = `setintersection(${configuration.local(name, formerNames.map(toTemplate))}, keys(local.${addresses.teamIds}))`;
  configuration.warnUnless(name, {
    condition: interpolate(`length(${found}) == 0`),
    error_message:
      `Grafana still has teams of these former names: ${interpolate(`jsonencode(${found})`)}. ` +
      'Take "renamedFrom" out of the Team.fromName() before you deploy, or such a team may keep its grants.',
  });
}
