import { isNotificationKind } from '../../catalog/resource-kinds';
import { accountFinder } from '../../model/accounts';
import { checkResource } from '../../model/checks/resources';
import { FolderTree } from '../../model/folder-tree';
import { defaultGrants, isDefaultGrant } from '../../model/grants';
import type { Resource } from '../../model/model';
import { principalName } from '../../model/principal';
import { sortedBy } from '../../support/collections';
import { capitalized, quote } from '../../support/words';
import { call, code, imported, object, text, type Code, type Props, type CodeStatement } from './code';
import { describeGrants, writeList } from './grant-lists';
import { CLASSES, NO_FOLDERS, type Inventory, type KindByUid } from './inventory';
import { firstError, nameProblem } from './problems';

/** In the order of the written file. */
export const RESOURCE_SECTIONS: readonly { title: string; write: (inventory: Inventory) => CodeStatement[] }[] = [
  { title: 'Grants on service accounts', write: writeAccountLists },
  { title: 'Data sources', write: writeDataSources },
  { title: 'Folders', write: writeFolders },
  { title: 'Dashboards', write: writeDashboards },
  { title: 'Contact points and policy trees', write: noteNotificationGrants },
];

/** Each folder after its parent. */
function writeFolders(inventory: Inventory): CodeStatement[] {
  const tree = new FolderTree(inventory.organization);
  const step = (uid: string): string => `${JSON.stringify(tree.get(uid)?.title ?? '').toLowerCase()}${uid}\0`;
  const path = ({ uid }: Resource): string => tree.lineage(uid).map(step).reverse().join('');
  return sortedBy(tree.all(), path).map((folder) => writeFolder(inventory, folder));
}

function writeFolder(inventory: Inventory, folder: Resource): CodeStatement {
  const { context } = inventory;
  const { uid, title = uid, grants } = folder;
  const place = inventory.placeOf('folder', uid);
  const variable = inventory.resource('folder', uid);
  if (!variable) return leftOut(inventory, 'folder', folder);
  const manager = context.options.details?.get(inventory.organization.id)?.folderManagers?.get(uid);
  if (manager) {
    // Grafana can refuse to change the grants on such a folder, and a plugin sets its own again.
    const message = `${capitalized(manager.name)} manages ${quote(title)}, so the code only refers to it, where a role names it.`;
    return { comments: [context.note('referenced', place, `${message} ${describeGrants(grants)}`)] };
  }

  // Grafana opens a top-level folder by default, so even an empty list says something there.
  const written = grants.length > 0 || folder.parent === null ? writeList(inventory, folder, place) : undefined;
  const comments = written ? [written.comment] : [];
  const calls = written?.calls;
  const parent = folder.parent ? inventory.resource('folder', folder.parent) : undefined;
  const problem =
    (folder.parent && !parent ? `The code cannot name its parent ${quote(folder.parent)}.` : nameProblem(title)) ??
    firstError((problems) =>
      checkResource({ ...folder, grants: [], exclusive: false, owned: true }, context.model, NO_FOLDERS, problems),
    );
  if (problem === undefined) {
    const props = object({ uid: text(uid), title: text(title), parent, private: !!calls, adopt: true });
    return { comments, code: [inventory.construct('Folder', variable.name, props), calls ?? ''], declares: variable };
  }
  const options = object({ parent: folder.parent === null ? 'null' : parent, private: !!calls });
  return {
    comments: [context.note('referenced', place, `The code only refers to ${quote(title)}. ${problem}`), ...comments],
    code: [reference(inventory, 'folder', uid, options), calls ?? ''],
    declares: variable,
  };
}

/** Those whose grants are not Grafana's defaults. The others are referred to where they are used. */
function writeDataSources(inventory: Inventory): CodeStatement[] {
  if (inventory.context.model.target.edition === 'oss') return [];
  const changed = inventory.organization.resources.filter(
    (each) => each.kind === 'data source' && each.exclusive && (!hasDefaults(each) || each.labelRules?.length),
  );
  return sortedBy(changed, ({ title, uid }) => `${title}\0${uid}`).map((each) =>
    writePrivateReference(inventory, 'data source', each),
  );
}

/** Those that were read, and whose grants are not what Grafana gives a new one in that place. */
function writeDashboards(inventory: Inventory): CodeStatement[] {
  const changed = inventory.organization.resources.filter(
    (each) =>
      each.kind === 'dashboard' && each.exclusive && (each.parent ? each.grants.length > 0 : !hasDefaults(each)),
  );
  return sortedBy(changed, ({ title, uid }) => `${title}\0${uid}`).map((dashboard) => {
    const { parent } = dashboard;
    const folder = parent ? inventory.resource('folder', parent) : 'null';
    return writePrivateReference(inventory, 'dashboard', dashboard, { folder });
  });
}

function writePrivateReference(
  inventory: Inventory,
  kind: KindByUid,
  resource: Resource,
  options: Props = {},
): CodeStatement {
  const { uid, title = uid } = resource;
  const variable = inventory.resource(kind, uid);
  if (!variable) return leftOut(inventory, kind, resource);
  const { comment, calls } = writeList(inventory, resource, inventory.placeOf(kind, title));
  if (!calls) return { comments: [comment] };
  const declaration = [reference(inventory, kind, uid, object({ ...options, private: true })), calls];
  return { comments: [`${capitalized(kind)} ${quote(title)}. ${comment}`], code: declaration, declares: variable };
}

/** After all accounts, since one may hold a grant on another. A reference to an account that the file adopts is that account. */
function writeAccountLists(inventory: Inventory): CodeStatement[] {
  const { context, organization, scope } = inventory;
  const accountOf = accountFinder(organization);
  const lists = organization.resources.filter(({ kind, grants }) => kind === 'service account' && grants.length > 0);
  return sortedBy(lists, ({ title = '' }) => title).flatMap((list): CodeStatement[] => {
    const account = accountOf(list);
    if (!account) return [];
    const name = principalName(account.key);
    const place = inventory.placeOf(list.kind, name);
    if (context.options.details?.get(organization.id)?.external?.has(account.key)) {
      const message = `The code leaves its grants alone. A plugin owns it. ${describeGrants(list.grants)}`;
      return [{ comments: [context.note('left-out', place, message)] }];
    }
    const { comment, calls } = writeList(inventory, list, place);
    if (!calls) return [{ comments: [comment] }];
    const className = imported(CLASSES[list.kind]);
    const options = object({ private: true });
    const referred = inventory.problemWithName(account)
      ? call(code`${className}.fromId`, scope, text(list.uid), text(`#${list.uid}`), options)
      : call(code`${className}.fromName`, scope, text(name), options);
    return [{ comments: [comment], code: [referred, calls] }];
  });
}

/** The provider has no resource for these lists. */
function noteNotificationGrants(inventory: Inventory): CodeStatement[] {
  return inventory.organization.resources.flatMap(({ kind, uid, title = uid, grants }) => {
    const byHand = grants.filter((grant) => !isDefaultGrant(kind, grant));
    if (!isNotificationKind(kind) || byHand.length === 0) return [];
    const message =
      `The provider cannot write its grants, so they stay as they are. ${describeGrants(byHand)} ` +
      'A NotificationRole can give View or Edit from code.';
    return [{ comments: [inventory.context.note('left-out', inventory.placeOf(kind, title), message)] }];
  });
}

function hasDefaults({ kind, grants }: Resource): boolean {
  return grants.length === defaultGrants(kind).length && grants.every((each) => isDefaultGrant(kind, each));
}

function reference(inventory: Inventory, kind: KindByUid, uid: string, options: Code): Code {
  return call(code`${imported(CLASSES[kind])}.fromUid`, inventory.scope, text(uid), options);
}

function leftOut(inventory: Inventory, kind: KindByUid, { uid, grants }: Resource): CodeStatement {
  const message = `${inventory.problemWithResource(kind, uid)} ${describeGrants(grants)}`;
  return { comments: [inventory.context.note('left-out', inventory.placeOf(kind, uid), message)] };
}
