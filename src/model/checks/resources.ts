import { Catalog } from '../../catalog/catalog';
import { FEATURES } from '../../catalog/features';
import { levelsOf } from '../../catalog/levels';
import { isBuiltIn, isNotificationKind, RESOURCE_KINDS } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER, idIn } from '../../catalog/scope';
import { groupBy, sortedUnique } from '../../support/collections';
import { unreachable } from '../../support/errors';
import { hasUnknown } from '../../support/unknown';
import { capitalized, choiceOf, listOf, quote } from '../../support/words';
import type { FolderTree } from '../folder-tree';
import { hasGrantList } from '../grants';
import type { AccessModel, Resource, Role } from '../model';
import { basicRoleOf, describePrincipal } from '../principal';
import { providerFactsOf, type ProviderKind } from '../provider-kinds';
import type { Problems } from './problem';
import { checkLength, checkUid, NEEDS_LICENCE } from './roles';

const GRAFANA_FOLDER_DEPTH = 4;
/** One less than for other names. SQLite does not enforce it. */
const LONGEST_TITLE = 189;
const LONGEST_TREE_NAME = 40;

export function checkResource(resource: Resource, model: AccessModel, tree: FolderTree, problems: Problems): void {
  const { kind, uid, place } = resource;
  const hasList = hasGrantList(resource);
  const catalog = Catalog.of(model.target);
  switch (kind) {
    case 'folder':
      checkFolder(resource, hasList, catalog, tree, problems);
      break;
    case 'dashboard':
      checkDashboard(resource, tree, problems);
      break;
    case 'data source':
      if (!hasUnknown(uid) && /[*?:\s]/.test(uid))
        problems.error(
          'invalid-uid',
          place,
          `${quote(uid)} is not a data source's uid. For a name, use DataSource.fromName().`,
        );
      break;
    case 'service account':
      // Its id is checked with the principal.
      break;
    case 'contact point':
      // Any name will do.
      break;
    case 'policy tree':
      checkPolicyTreeName(resource, problems);
      break;
    default:
      unreachable(kind);
  }
  if (hasList && RESOURCE_KINDS[kind].needsLicence && model.target.edition === 'oss') {
    problems.error(
      'needs-licence',
      place,
      `${capitalized(kind)} permissions need ${NEEDS_LICENCE}. Take out "private" and the grants.`,
    );
  }
  if (!isNotificationKind(kind)) checkGrants(kind, resource, catalog, problems);
}

function checkPolicyTreeName({ uid: name, place }: Resource, problems: Problems): void {
  if (hasUnknown(name)) return;
  // Newer releases take this name for the default tree, and keep its permissions under the other one.
  if (name === 'default')
    problems.error('invalid-uid', place, 'A scope on "default" matches nothing. Write PolicyTree.default(grafana).');
  else if (
    name.length > LONGEST_TREE_NAME ||
    !name.split('.').every((part) => /^[a-z\d]([a-z\d-]*[a-z\d])?$/.test(part))
  )
    problems.error(
      'invalid-uid',
      place,
      `${quote(name)} is not the name of a policy tree. Write up to ${LONGEST_TREE_NAME} lower-case letters, digits, "-" and ".".`,
    );
}

function checkFolder(folder: Resource, hasList: boolean, catalog: Catalog, tree: FolderTree, problems: Problems): void {
  const { uid, title, place, owned } = folder;
  checkUid(uid, place, problems);
  checkLength('title', title, place, problems);
  if (owned && title && !hasUnknown(title) && [...title].length === LONGEST_TITLE + 1)
    problems.warn(
      'too-long',
      place,
      `Grafana keeps a "title" of at most ${LONGEST_TITLE} characters. Shorten it by one.`,
      'title',
    );
  const isRoot = isBuiltIn(folder) || title?.toLowerCase() === GENERAL_FOLDER;
  if (isRoot && (owned || hasList)) {
    problems.error(
      'general-folder',
      place,
      `Grafana keeps ${quote(title ?? uid)} for itself and takes no grants on it. Use another folder, or name its scope in a role.`,
      'uid',
    );
  }
  if (folder.parent === GENERAL_FOLDER)
    problems.error('general-folder', place, 'The General folder is no parent. Leave "parent" out.', 'parent');
  if (owned && /^-?\d+$/.test(uid))
    problems.error(
      'numeric-uid',
      place,
      `The provider takes the uid ${quote(uid)} for a numeric id. Put a letter in it.`,
    );

  if (owned && folder.parent && !catalog.version.has('nested folders')) {
    problems.warn(
      'needs-feature-flag',
      place,
      `On ${catalog.label}, a parent works only where the feature flag nestedFolders is on.`,
    );
  }
  const ancestors = tree.lineage(uid).slice(1);
  if (owned && ancestors.length >= GRAFANA_FOLDER_DEPTH) {
    problems.warn(
      'folder-too-deep',
      place,
      `Grafana documents ${GRAFANA_FOLDER_DEPTH} levels of folders and may refuse level ${ancestors.length + 1}.`,
    );
  }
  checkInsideOpenFolder(folder, tree, problems);
}

function checkDashboard(dashboard: Resource, tree: FolderTree, problems: Problems): void {
  const { uid, parent, place } = dashboard;
  checkUid(uid, place, problems);
  if (parent === GENERAL_FOLDER)
    problems.error('general-folder', place, 'The General folder is no real folder. Write folder: null.', 'folder');
  checkInsideOpenFolder(dashboard, tree, problems);
}

function checkInsideOpenFolder(resource: Resource, tree: FolderTree, problems: Problems): void {
  const open = resource.exclusive ? openAmong(tree.ancestorsOf(resource), tree) : undefined;
  if (open)
    problems.warn(
      'private-inside-open',
      resource.place,
      `The ${resource.kind} is private, but ${openness(open)}, and a child cannot narrow that. Make that folder private too.`,
    );
}

function checkGrants(kind: ProviderKind, { grants, exclusive }: Resource, catalog: Catalog, problems: Problems): void {
  const levels = levelsOf(kind);
  for (const [holder, same] of groupBy(grants, (grant) => grant.holder)) {
    const [{ place, level }] = same;
    const basic = basicRoleOf(holder);
    // The check of label rules has better words for that.
    if (same.length > 1 && same.some(({ isFiltered }) => isFiltered)) continue;
    if (same.length > 1) {
      const stated = listOf(same.map((grant) => grant.level));
      problems.error(
        'granted-twice',
        place,
        `${describePrincipal(holder)} is granted ${stated}, and Grafana keeps one level. Keep the highest.`,
        holder,
      );
    } else if (!levels.includes(level)) {
      problems.error(
        'no-such-level',
        place,
        `${quote(level)} is not a level of a ${kind}. Write ${choiceOf(levels)}.`,
        level,
      );
    } else if (kind === 'data source' && level === 'Admin' && !catalog.version.has('level Admin on data sources')) {
      problems.error(
        'not-in-version',
        place,
        `Data sources have the level Admin from Grafana ${FEATURES['level Admin on data sources']}. Write "Edit".`,
        level,
      );
    }
    if (basic && !providerFactsOf(kind).basicRoleAttribute) {
      problems.error(
        'ungrantable-holder',
        place,
        `A basic role cannot have a level on a ${kind}. Grant to a team or a user.`,
        holder,
      );
    } else if (basic === 'None' || basic === 'Grafana Admin') {
      problems.error(
        'ungrantable-holder',
        place,
        `The provider cannot grant to ${basic}. Grant to Viewer, Editor, a team or a user.`,
        holder,
      );
    } else if (basic === 'Admin' && !exclusive) {
      problems.error(
        'ungrantable-holder',
        place,
        `The provider can grant to Admin only on a private ${kind}. Admins reach every ${kind} by default.`,
        holder,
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
      'role-on-open-folder',
      place,
      `This role restricts nobody in ${quote(uid)}, because ${openness(open)}. ${fix}, unless that is meant.`,
      uid,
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
