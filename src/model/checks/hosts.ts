import type { AccessModel } from '../model';
import type { Problems } from './problem';

const MANAGED_HOSTS = [
  {
    pattern: /\.grafana\.azure\.(com|us|cn)$/,
    lack: 'Azure Managed Grafana has no role API',
    teamSync:
      'Azure Managed Grafana sets up team sync in its own portal, so "externalGroups" may fail there. Map the groups in Azure.',
  },
  {
    pattern: /\.grafana-workspace\.[\w-]+\.amazonaws\.com$/,
    lack: 'Amazon Managed Grafana is not known to have a role API',
  },
];

/** Warns of roles and team sync on a hosted Grafana that does not offer them. */
export function checkManagedHost(model: AccessModel, problems: Problems): void {
  const { url = '', name, roles, basicRoleEdits, organizations } = model;
  const host = URL.canParse(url) && MANAGED_HOSTS.find(({ pattern }) => pattern.test(new URL(url).hostname));
  const usesRoles =
    roles.length + basicRoleEdits.length > 0 || organizations.some((each) => each.holderLists.length > 0);
  const usesTeamSync = organizations.some(({ principals }) => principals.some((each) => each.externalGroups?.length));
  if (host && host.teamSync && usesTeamSync) problems.warn('managed-host', name, host.teamSync, 'team sync');
  if (!host || !usesRoles) return;
  problems.warn(
    'managed-host',
    name,
    `${host.lack}, so custom roles, role assignments and basic-role edits are likely to fail there. Use teams and folder.grant().`,
  );
}
