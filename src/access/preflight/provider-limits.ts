import { Catalog } from '../../catalog/catalog';
import { FEATURES } from '../../catalog/features';
import { teamUidProblem } from '../../model/checks/team-uids';
import { isCreated } from '../../model/model';
import { BUILT_IN_ADMIN, principalKind, principalName, type PrincipalKey } from '../../model/principal';
import { givenName } from '../../model/resource-names';
import { someOf } from '../../support/words';
import type { OrganizationCheck } from './organization-check';

// What the provider cannot do on this server, or with these credentials, whatever they hold.

export function checkNewTeams(org: OrganizationCheck): void {
  const { live, providerRelease } = org.input;
  const overlooked = principalName(BUILT_IN_ADMIN);
  if (live.server.auth !== 'basic' || live.server.email === overlooked) return;
  const teams = org.code.principals
    .filter((team) => principalKind(team.key) === 'team' && isCreated(team) && !org.counterparts.principal(team))
    .map(({ key }) => org.describe('team', principalName(key)));
  if (teams.length === 0) return;
  // Only a provider that reads a team's admins is known to fail whatever lists the team has.
  const isSure = providerRelease.has('team admins') && live.server.email !== undefined;
  org.verdict.add(
    isSure ? 'error' : 'warning',
    'credentials',
    `Grafana makes the user of GRAFANA_AUTH an admin of the new ${someOf(teams)}, and the provider ` +
      `${isSure ? 'then fails' : 'may then fail'} with "inconsistent result". Create teams with a service account ` +
      `token, or as a user whose email is ${overlooked}. Or make each in Grafana first, and write adopt: true.`,
  );
}

/** Terraform sends a name with its accents composed, and Grafana then finds nothing that has them decomposed. */
export function checkLookupsByName(org: OrganizationCheck): void {
  const { code, providerRelease } = org.input;
  const isListed = (key: PrincipalKey): boolean =>
    principalKind(key) === 'team' && providerRelease.has('one lookup for all teams');
  const lookups = [
    ...org.code.principals
      .filter(({ key, owned, adopt, byId }) => (!owned || adopt) && !byId && !isListed(key))
      .map(({ key }) => ({ noun: principalKind(key).replace('-', ' '), name: principalName(key) })),
    ...org.code.resources.filter(({ byName }) => byName).map((each) => ({ noun: each.kind, name: givenName(each) })),
    ...code.roles.filter(({ uid }) => org.isOwn && uid === undefined).map(({ name }) => ({ noun: 'role', name })),
  ];
  for (const { noun, name } of lookups.filter(({ name }) => name !== name.normalize())) {
    org.verdict.add(
      'error',
      'missing',
      `The provider cannot find ${org.describe(noun, name)}: its name in Grafana has a decomposed accent, which ` +
        'Terraform cannot write. Type the name again in Grafana, or refer to it by its id or uid.',
    );
  }
}

export function checkOldRelease(org: OrganizationCheck): void {
  const catalog = Catalog.of(org.input.live.model.target);
  const { version, label } = catalog;
  const refuse = (message: string): void => org.verdict.add('error', 'version', message);

  const teamProblem = teamUidProblem(catalog, org.code.principals, org.input.providerRelease);
  if (teamProblem) refuse(teamProblem);
  const closed = org.code.resources.filter(({ exclusive }) => exclusive);
  if (closed.length > 0 && !version.has('permission lists set in one request')) {
    const names = closed.map((each) => org.describe(each.kind, givenName(each)));
    refuse(
      `On ${label} the provider cannot write a whole list of grants, so ${someOf(names)} would stay open. ` +
        `Take "private" out and close each in Grafana, or upgrade to ${FEATURES['permission lists set in one request']}.`,
    );
  }
  const deleted = org.dropped.resources
    .filter(({ kind, owned }) => kind === 'folder' && owned)
    .flatMap((folder) => org.counterparts.resource(folder) ?? []);
  if (deleted.length > 0 && !version.has('search by folder uid')) {
    const names = deleted.map(({ uid }) => org.describe('folder', uid));
    refuse(
      `On ${label} the provider takes every folder for not empty, and refuses to delete it. Delete ${someOf(names)} in Grafana first.`,
    );
  }
}
