import { Catalog } from '../../catalog/catalog';
import { levelsOf } from '../../catalog/levels';
import { FOLDER_SCOPE, GENERAL_FOLDER, idIn, SHARED_WITH_ME_FOLDER } from '../../catalog/scope';
import { groupBy, sortedUnique } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { listOf, quote } from '../../support/words';
import type { FolderTree } from '../folder-tree';
import { hasGrantList } from '../grants';
import type { AccessModel, Resource, Role } from '../model';
import { basicRoleOf, describePrincipal } from '../principal';
import type { Problems } from './problem';
import { checkLength, checkUid, NEEDS_LICENCE } from './roles';

const GRAFANA_FOLDER_DEPTH = 4;

export function checkResource(resource: Resource, model: AccessModel, tree: FolderTree, problems: Problems): void {
  const { kind, uid, place } = resource;
  const hasList = hasGrantList(resource);
  if (kind === 'folder') checkFolder(resource, hasList, Catalog.of(model.target), tree, problems);
  else if (!hasUnknown(uid) && /[*?:\s]/.test(uid)) {
    problems.error(place, `${quote(uid)} is not a data source's uid. For a name, use DataSource.fromName().`);
  } else if (hasList && model.target.edition === 'oss') {
    problems.error(place, `Data source permissions need ${NEEDS_LICENCE}. Take out "private" and the grants.`);
  }
  checkGrants(resource, Catalog.of(model.target), problems);
}

function checkFolder(folder: Resource, hasList: boolean, catalog: Catalog, tree: FolderTree, problems: Problems): void {
  const { uid, title, place, owned } = folder;
  checkUid(uid, place, problems);
  checkLength('title', title, place, problems);
  const isRoot = uid === GENERAL_FOLDER || uid === SHARED_WITH_ME_FOLDER || title?.toLowerCase() === GENERAL_FOLDER;
  if (isRoot && (owned || hasList)) {
    problems.error(
      place,
      `Grafana keeps ${quote(title ?? uid)} for itself and takes no grants on it. Use another folder, or name its scope in a role.`,
    );
  }
  if (folder.parent === GENERAL_FOLDER) problems.error(place, 'The General folder is no parent. Leave "parent" out.');
  if (owned && /^-?\d+$/.test(uid))
    problems.error(place, `The provider takes the uid ${quote(uid)} for a numeric id. Put a letter in it.`);

  if (owned && folder.parent && !catalog.version.atLeast('11.0')) {
    problems.warn(place, `On ${catalog.label}, a parent works only where the feature flag nestedFolders is on.`);
  }
  const ancestors = tree.lineage(uid).slice(1);
  if (owned && ancestors.length >= GRAFANA_FOLDER_DEPTH) {
    problems.warn(
      place,
      `Grafana documents ${GRAFANA_FOLDER_DEPTH} levels of folders and may refuse level ${ancestors.length + 1}.`,
    );
  }
  const open = folder.exclusive ? openAmong(ancestors, tree) : undefined;
  if (open)
    problems.warn(
      place,
      `The folder is private, but ${openness(open)}, and a child cannot narrow that. Make that folder private too.`,
    );
}

function checkGrants({ kind, grants, exclusive }: Resource, catalog: Catalog, problems: Problems): void {
  const levels = levelsOf(kind);
  for (const [holder, same] of groupBy(grants, (grant) => grant.holder)) {
    const [{ place, level }] = same;
    const basic = basicRoleOf(holder);
    if (same.length > 1) {
      const stated = listOf(same.map((grant) => grant.level));
      problems.error(
        place,
        `${describePrincipal(holder)} is granted ${stated}, and Grafana keeps one level. Keep the highest.`,
      );
    } else if (!levels.includes(level)) {
      problems.error(
        place,
        `${quote(level)} is not a level of a ${kind}. Write ${listOf(levels.map(quote), 9, 'or')}.`,
      );
    } else if (kind === 'data source' && level === 'Admin' && !catalog.version.atLeast('10.3')) {
      problems.error(place, `Data sources have the level Admin from Grafana 10.3. Write "Edit".`);
    }
    if (basic === 'None' || basic === 'Grafana Admin') {
      problems.error(place, `The provider cannot grant to ${basic}. Grant to Viewer, Editor, a team or a user.`);
    } else if (basic === 'Admin' && !exclusive) {
      problems.error(
        place,
        `The provider can grant to Admin only on a private ${kind}. Admins reach every ${kind} by default.`,
      );
    }
  }
}

/** A role on one folder restricts nobody while basic roles reach that folder anyway. */
export function checkAlertingRoleFolders(
  { permissions = [], place }: Role,
  tree: FolderTree,
  problems: Problems,
): void {
  const alerting = permissions.filter(({ action }) => action.startsWith('alert.rules:'));
  for (const uid of sortedUnique(alerting.flatMap(({ scope }) => idIn(scope, FOLDER_SCOPE) ?? []))) {
    const open = openAmong(tree.lineage(uid), tree);
    if (!open) continue;
    const fix = open.grants.some(({ byDefault }) => byDefault) ? 'Write private: true there' : 'Take that grant out';
    problems.warn(
      place,
      `This role restricts nobody in ${quote(uid)}, because ${openness(open)}. ${fix}, unless that is meant.`,
    );
  }
}

function basicHolders({ grants }: Resource): string[] {
  return grants.flatMap(({ holder }) => basicRoleOf(holder) ?? []).filter((role) => role !== 'Admin');
}

function openAmong(uids: readonly string[], tree: FolderTree): Resource | undefined {
  return uids.map((uid) => tree.get(uid)).find((folder) => folder && basicHolders(folder).length > 0);
}

function openness(folder: Resource): string {
  return `folder ${quote(folder.uid)} is open to every ${listOf(basicHolders(folder))}`;
}
