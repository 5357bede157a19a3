import { OPEN_ALERTING_RULE } from '../../../access/risk/audit-findings';
import { Catalog } from '../../../catalog/catalog';
import { unconfinedAreas } from '../../../catalog/confinement';
import { FEATURES } from '../../../catalog/features';
import { DEFAULT_POLICY_TREE } from '../../../catalog/scope';
import type { Problems } from '../../../model/checks/problem';
import { FolderTree } from '../../../model/folder-tree';
import { emptyOrganization } from '../../../model/model';
import { removedFrom } from '../../../model/roles';
import { getOrAdd } from '../../../support/collections';
import { listOf, quote } from '../../../support/words';
import { TeamAlerting } from '../../team-alerting';
import type { DeclaredInstance, DeclaredServer } from '../synthesis/app-models';

function teamAlertingsOf({ instance }: DeclaredInstance): TeamAlerting[] {
  return instance.organizations.entries.flatMap(({ declared }) =>
    declared.entries.filter((each) => each instanceof TeamAlerting),
  );
}

/** Warns where the roles of a `TeamAlerting` keep nobody else out. Returns whether that is for the basic roles. */
export function checkTeamAlerting({ instances, merged }: DeclaredServer, problems: Problems): boolean {
  const byInstance = instances.map(teamAlertingsOf).filter((all) => all.length > 0);
  if (byInstance.length === 0) return false;
  const trees = new Map<number, FolderTree>();
  for (const {
    folder,
    node,
    _organization: { orgId },
  } of byInstance.flat()) {
    const tree = getOrAdd(
      trees,
      orgId,
      () => new FolderTree(merged.organizations.find(({ id }) => id === orgId) ?? emptyOrganization(orgId)),
    );
    const uid = folder._resolve(folder.uid);
    const { exclusive = true, grants = [] } = tree.get(uid) ?? {};
    // Each role warns of a folder that is known to be open.
    if (exclusive || grants.some(({ byDefault }) => byDefault)) continue;
    problems.warn(
      'default-grants-stay',
      node.path,
      `Folder ${quote(uid)} is not private, so others may have grants on it, and reach its rules. Write private: true on it.`,
      'folder',
    );
  }

  const catalog = Catalog.of(merged.target);
  const open = (['Viewer', 'Editor'] as const).flatMap((role) => {
    const isAccepted = merged.acknowledgements.some(
      ({ rule, holder }) => rule === OPEN_ALERTING_RULE && holder === `basic:${role}`,
    );
    const areas = isAccepted ? [] : unconfinedAreas(catalog, role, removedFrom(merged, role));
    return areas.length > 0 ? [{ role, areas }] : [];
  });
  if (open.length === 0 || merged.target.edition === 'oss') return false;
  const reaches = open.map(({ role, areas }) => `${role} still reaches the ${listOf(areas)} of every folder.`);
  const message =
    `${reaches.join(' ')} Write confineAlerting: 'all' on a BasicRole for ${listOf(open.map(({ role }) => role))}. ` +
    `To leave that open, call acknowledge({ rule: ${quote(OPEN_ALERTING_RULE)}, reason }) on it.`;
  for (const [first] of byInstance) problems.warn('default-grants-stay', first?.node.path, message, 'basic roles');
  return true;
}

/** No code can say that the flag is on. */
export function warnOfTreeFlag(instances: readonly DeclaredInstance[], problems: Problems): void {
  for (const each of instances) {
    const { version, label } = Catalog.of(each.model.target);
    if (version.has('several policy trees by default')) continue;
    const first = teamAlertingsOf(each).find(({ _policyTree: tree }) => tree && tree.name !== DEFAULT_POLICY_TREE);
    if (!first) continue;
    problems.warn(
      'needs-feature-flag',
      first.node.path,
      `On ${label}, a team has a policy tree of its own only where the feature flag alertingMultiplePolicies is on. ` +
        `From ${FEATURES['several policy trees by default']} it is on by default.`,
    );
  }
}
