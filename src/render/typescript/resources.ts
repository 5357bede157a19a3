import { levelsOf } from '../../catalog/levels';
import { checkResource } from '../../model/checks/resources';
import { FolderTree } from '../../model/folder-tree';
import { defaultGrants, isDefaultGrant } from '../../model/grants';
import type { Grant, Resource } from '../../model/model';
import { basicRoleOf, describePrincipal } from '../../model/principal';
import { groupBy, sortedBy } from '../../support/collections';
import { capitalized, listOf, quote } from '../../support/words';
import { call, code, imported, methodCalls, object, text, type Code, type Statement } from './code';
import { CLASSES, NO_FOLDERS, type Inventory, type KindWithConstruct } from './inventory';
import { firstError, nameProblem } from './problems';

/** A whole permission list: the calls that grant it, or none where the code must leave it alone. */
interface WrittenList {
  readonly comment: string;
  readonly calls?: Code;
}

/** In the order of the written file. */
export const RESOURCE_SECTIONS: Record<
  KindWithConstruct,
  { title: string; write: (inventory: Inventory) => Statement[] }
> = {
  'data source': { title: 'Data sources', write: writeDataSources },
  folder: { title: 'Folders', write: writeFolders },
};

/** Each folder after its parent. */
function writeFolders(inventory: Inventory): Statement[] {
  const tree = new FolderTree(inventory.organization);
  const step = (uid: string): string => `${JSON.stringify(tree.get(uid)?.title ?? '').toLowerCase()}${uid}\0`;
  const path = ({ uid }: Resource): string => tree.lineage(uid).map(step).reverse().join('');
  return sortedBy(tree.all(), path).map((folder) => writeFolder(inventory, folder));
}

function writeFolder(inventory: Inventory, folder: Resource): Statement {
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
  const [comments, calls] = [written ? [written.comment] : [], written?.calls];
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
function writeDataSources(inventory: Inventory): Statement[] {
  if (inventory.context.model.target.edition === 'oss') return [];
  const changed = inventory.organization.resources.filter(
    ({ kind, grants, exclusive }) => kind === 'data source' && exclusive && !areDefaults(grants),
  );
  return sortedBy(changed, ({ title, uid }) => `${title}\0${uid}`).map((dataSource) => {
    const { uid, title = uid } = dataSource;
    const variable = inventory.resource('data source', uid);
    if (!variable) return leftOut(inventory, 'data source', dataSource);
    const { comment, calls } = writeList(inventory, dataSource, inventory.placeOf('data source', title));
    if (!calls) return { comments: [comment] };
    const declaration = [reference(inventory, 'data source', uid, object({ private: true })), calls];
    return { comments: [`Data source ${quote(title)}. ${comment}`], code: declaration, declares: variable };
  });
}

function areDefaults(grants: readonly Grant[]): boolean {
  return (
    grants.length === defaultGrants('data source').length && grants.every((each) => isDefaultGrant('data source', each))
  );
}

function reference(inventory: Inventory, kind: KindWithConstruct, uid: string, options: Code): Code {
  return call(code`${imported(CLASSES[kind])}.fromUid`, inventory.scope, text(uid), options);
}

function leftOut(inventory: Inventory, kind: KindWithConstruct, { uid, grants }: Resource): Statement {
  const message = `${inventory.problemWithResource(kind, uid)} ${describeGrants(grants)}`;
  return { comments: [inventory.context.note('left-out', inventory.placeOf(kind, uid), message)] };
}

/** All or nothing: a list that lacked one grant would revoke it, and single grants cannot be adopted. */
function writeList(inventory: Inventory, resource: Resource, place: string): WrittenList {
  const { context } = inventory;
  const { kind, uid, grants } = resource;
  const granteeOf = ({ holder }: Grant): Code | undefined => {
    const basic = basicRoleOf(holder);
    return basic ? text(basic) : inventory.principal(holder);
  };
  const unnamed = grants.find((grant) => !granteeOf(grant));
  const problem = unnamed
    ? `It cannot name ${describePrincipal(unnamed.holder)}.`
    : firstError((problems) =>
        checkResource({ kind, uid, grants, exclusive: true }, context.model, NO_FOLDERS, problems),
      );
  if (problem !== undefined) {
    const message = `The code leaves its grants alone. ${problem} ${describeGrants(grants)}`;
    return { comment: context.note('left-out', place, message) };
  }
  const byLevel = groupBy(grants, ({ level }) => level);
  const calls = levelsOf(kind).map((level) =>
    methodCalls('grant', byLevel.get(level)?.map((grant) => granteeOf(grant) ?? '') ?? [], text(level)),
  );
  return { comment: `Its list of grants is complete. ${describeOpenness(resource)}`, calls };
}

function describeOpenness({ grants, parent }: Resource): string {
  const basics = grants.flatMap(({ holder }) => basicRoleOf(holder) ?? []);
  if (basics.length > 0) return `It is open to every ${listOf(basics)}.`;
  return parent ? 'It is also open to whoever reaches the folders above.' : 'It is open to no basic role.';
}

function describeGrants(grants: readonly Grant[]): string {
  const each = grants.map(({ holder, level }) => `${level} to ${describePrincipal(holder)}`);
  return each.length > 0 ? `It grants ${listOf(each)}.` : 'It has no grants of its own.';
}
