import { levelsOf } from '../../catalog/levels';
import { checkResource } from '../../model/checks/resources';
import { FolderTree } from '../../model/folder-tree';
import { defaultGrants } from '../../model/grants';
import type { Grant, Resource } from '../../model/model';
import { basicRoleOf, describePrincipal } from '../../model/principal';
import { groupBy, sortedBy } from '../../support/collections';
import { listOf, quote } from '../../support/words';
import { call, code, imported, methodCalls, object, text, type Code, type Statement } from './code';
import { CLASSES, NO_FOLDERS, type Inventory, type KindWithConstruct } from './inventory';
import { firstError, nameObstacle } from './obstacles';

/** A whole permission list: the calls that grant it, or none where the code must leave it alone. */
interface WrittenList {
  readonly comment: string;
  readonly calls?: Code;
}

/** Each folder after its parent. */
export function writeFolders(inventory: Inventory): Statement[] {
  const tree = new FolderTree(inventory.organization);
  const step = (uid: string): string => `${JSON.stringify(tree.get(uid)?.title ?? '').toLowerCase()}${uid}\0`;
  const path = ({ uid }: Resource): string => tree.lineage(uid).map(step).reverse().join('');
  return sortedBy(tree.all(), path).map((folder) => writeFolder(inventory, folder));
}

function writeFolder(inventory: Inventory, folder: Resource): Statement {
  const { script } = inventory;
  const { uid, title = uid, grants } = folder;
  const place = inventory.placeOf('folder', uid);
  const thing = inventory.resource('folder', uid);
  if (!thing) return leftOut(inventory, 'folder', folder);

  // Grafana opens a top-level folder by default, so even an empty list says something there.
  const written = grants.length > 0 || folder.parent === null ? writeList(inventory, folder, place) : undefined;
  const [comments, calls] = [written ? [written.comment] : [], written?.calls];
  const parent = folder.parent ? inventory.resource('folder', folder.parent) : undefined;
  const obstacle =
    (folder.parent && !parent ? `The code cannot name its parent ${quote(folder.parent)}.` : nameObstacle(title)) ??
    firstError((problems) =>
      checkResource({ ...folder, grants: [], exclusive: false, owned: true }, script.model, NO_FOLDERS, problems),
    );
  if (obstacle === undefined) {
    const props = object({ uid: text(uid), title: text(title), parent, private: !!calls, adopt: true });
    return { comments, code: [inventory.construct('Folder', thing.variable, props), calls ?? ''], declares: thing };
  }
  const options = object({ parent: folder.parent === null ? 'null' : parent, private: !!calls });
  return {
    comments: [script.note('referenced', place, `The code only refers to ${quote(title)}. ${obstacle}`), ...comments],
    code: [reference(inventory, 'folder', uid, options), calls ?? ''],
    declares: thing,
  };
}

/** Those whose grants are not Grafana's defaults. The others are referred to where they are used. */
export function writeDataSources(inventory: Inventory): Statement[] {
  if (inventory.script.model.target.edition === 'oss') return [];
  const changed = inventory.organization.resources.filter(
    ({ kind, grants, exclusive }) => kind === 'data source' && exclusive && !areDefaults(grants),
  );
  return sortedBy(changed, ({ title, uid }) => `${title}\0${uid}`).map((dataSource) => {
    const { uid, title = uid } = dataSource;
    const thing = inventory.resource('data source', uid);
    if (!thing) return leftOut(inventory, 'data source', dataSource);
    const { comment, calls } = writeList(inventory, dataSource, inventory.placeOf('data source', title));
    if (!calls) return { comments: [comment] };
    const declaration = [reference(inventory, 'data source', uid, object({ private: true })), calls];
    return { comments: [`Data source ${quote(title)}. ${comment}`], code: declaration, declares: thing };
  });
}

function areDefaults(grants: readonly Grant[]): boolean {
  const defaults = defaultGrants('data source');
  const isGranted = ({ holder, level }: Grant): boolean =>
    grants.some((grant) => grant.holder === holder && grant.level === level);
  return grants.length === defaults.length && defaults.every(isGranted);
}

function reference(inventory: Inventory, kind: KindWithConstruct, uid: string, options: Code): Code {
  return call(code`${imported(CLASSES[kind])}.fromUid`, inventory.scope, text(uid), options);
}

function leftOut(inventory: Inventory, kind: KindWithConstruct, { uid, grants }: Resource): Statement {
  const message = `${inventory.obstacleToResource(kind, uid)} ${describeGrants(grants)}`;
  return { comments: [inventory.script.note('left-out', inventory.placeOf(kind, uid), message)] };
}

/** All or nothing: a list that lacked one grant would revoke it, and single grants cannot be adopted. */
function writeList(inventory: Inventory, resource: Resource, place: string): WrittenList {
  const { script } = inventory;
  const { kind, uid, grants } = resource;
  const granteeOf = ({ holder }: Grant): Code | undefined => {
    const basic = basicRoleOf(holder);
    return basic ? text(basic) : inventory.principal(holder);
  };
  const unnamed = grants.find((grant) => !granteeOf(grant));
  const obstacle = unnamed
    ? `It cannot name ${describePrincipal(unnamed.holder)}.`
    : firstError((problems) =>
        checkResource({ kind, uid, grants, exclusive: true }, script.model, NO_FOLDERS, problems),
      );
  if (obstacle !== undefined) {
    const message = `The code leaves its grants alone. ${obstacle} ${describeGrants(grants)}`;
    return { comment: script.note('left-out', place, message) };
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
