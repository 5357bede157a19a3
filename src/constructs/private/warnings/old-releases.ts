import { Catalog } from '../../../catalog/catalog';
import { FEATURES } from '../../../catalog/features';
import type { Problems } from '../../../model/checks/problem';
import { teamUidProblem } from '../../../model/checks/team-uids';
import type { AccessModel } from '../../../model/model';
import type { ProviderRelease } from '../../../model/provider-release';

/** Warns of what the provider cannot do on a Grafana this old. `model` is one instance's, merged. */
export function checkOldRelease(model: AccessModel, provider: ProviderRelease, problems: Problems): void {
  const catalog = Catalog.of(model.target);
  const { version, label } = catalog;
  const principals = model.organizations.flatMap((organization) => organization.principals);
  const resources = model.organizations.flatMap((organization) => organization.resources);

  const teamProblem = teamUidProblem(catalog, principals, provider);
  if (teamProblem) problems.warn('needs-older-provider', model.name, teamProblem);
  if (resources.some(({ kind, owned }) => kind === 'folder' && owned) && !version.has('search by folder uid'))
    problems.warn(
      'not-in-version',
      model.name,
      `Before Grafana ${FEATURES['search by folder uid']} the provider takes every folder for not empty, and refuses to delete it. ` +
        'To drop a folder, delete it in Grafana and then from the code.',
      'folder deletion',
    );
  if (version.has('permission lists set in one request')) return;
  for (const { kind, place } of resources.filter(({ exclusive }) => exclusive))
    problems.warn(
      'not-in-version',
      place,
      `On ${label} the provider cannot write a whole list of grants: the deploy fails, and the ${kind} stays open. ` +
        `Take "private" out and close it in Grafana, or upgrade to ${FEATURES['permission lists set in one request']}.`,
      'private',
    );
}
