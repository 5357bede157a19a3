import { permissionKey, type Permission } from '../../catalog/permission';
import { checkRole, checkUid } from '../../model/checks/roles';
import type { Role } from '../../model/model';
import { listOf, quote } from '../../support/words';
import { call, code, imported, list, methodCalls, object, optionalList, optionalText, text, type Props } from './code';
import type { Code, Statement } from './code';
import { describeHolders, holdersOf, type Holding } from './holders';
import { NO_FOLDERS, type Inventory } from './inventory';
import { firstError, nameObstacle, textObstacle } from './obstacles';
import { markFaults, noteDanglingScopes, permissionObstacle, UNCHECKED_REASON, writePermissions } from './permissions';
import { alertingIntentOf, compose } from './role-shapes';

export interface HeldRole {
  readonly role: Role;
  readonly holdings: readonly Holding[];
  /** Another role has its name, and the code tells roles apart by name. */
  readonly hasNamesake: boolean;
}

/** Owns the role where it can, refers to it where it cannot, and otherwise describes it in a comment. */
export function writeCustomRole(home: Inventory, held: HeldRole): Statement[] {
  const { script } = home;
  const { role, holdings } = held;
  const place = role.place ?? home.placeOf('role', role.name);
  const unnameable = held.hasNamesake
    ? 'Another role has the same name, and the code tells roles apart by name. Rename one of them.'
    : (nameObstacle(role.name) ?? refusalOf(home, { name: role.name }));
  if (unnameable) {
    const message = `${quote(role.name)} is not in the code. ${unnameable} ${describeHolders(holdings)}`;
    return [{ comments: [script.note('left-out', place, message), ...describeContents(role)] }];
  }
  if (!role.owned || !role.permissions) return referTo(held, place, []);

  const holders = holdersOf(holdings);
  const obstacle =
    textObstacle(role.displayName, role.description, role.group) ??
    (role.uid === undefined ? undefined : nameObstacle(role.uid)) ??
    role.permissions.map(permissionObstacle).find(Boolean) ??
    refusalOf(home, { ...role, permissions: [] }) ??
    (script.catalog.version.has('role assignment API') ? holders.obstacle : undefined);
  if (obstacle) {
    const comment = script.note('referenced', place, `The code leaves ${quote(role.name)} as it is. ${obstacle}`);
    return referTo(held, place, [comment, ...describeContents(role)]);
  }

  const { comments, declaration } = declare(home, role, role.permissions, place);
  if (holders.obstacle) comments.push(script.note('left-out', place, holders.obstacle));
  if (role.uid === undefined) {
    const message =
      `${quote(role.name)} has no uid, so it cannot be adopted, and creating it fails where it is provisioned already. ` +
      'Write the uid that Grafana gave it and adopt: true, or import from the server instead.';
    comments.push(script.note('advice', place, message));
  }
  return [{ comments, code: [declaration, methodCalls('assignTo', holders.named)] }];
}

function refusalOf({ script }: Inventory, role: Role): string | undefined {
  return firstError((problems) => checkRole(role, script.model, NO_FOLDERS, problems));
}

function declare(
  home: Inventory,
  role: Role,
  permissions: readonly Permission[],
  place: string,
): { comments: string[]; declaration: Code } {
  const { script } = home;
  const [global, origin] = [role.orgId === undefined, script.options.origins?.get(role)];
  const faults = markFaults(script, permissions, { place, origin, global });
  const comments = [...faults, ...(global ? [] : noteDanglingScopes(home, permissions, place))];
  const construct = (className: string, props: Props): { comments: string[]; declaration: Code } => {
    const { name, uid, displayName, description, group, hidden } = role;
    const labels = { displayName: optionalText(displayName), description: optionalText(description) };
    const all = { name: text(name), uid: optionalText(uid), ...labels, group: optionalText(group), hidden, ...props };
    const variable = home.variable(name.replace(/^custom:/, ''), 'role');
    return { comments, declaration: home.construct(className, variable, object({ ...all, adopt: uid !== undefined })) };
  };

  const alerting = global || faults.length > 0 ? undefined : alertingProps(home, permissions);
  if (alerting) return construct('AlertingFolderRole', alerting);
  const { from, remove, own } = compose(permissions, origin?.copiedFrom ?? [], script.catalog);
  return construct('CustomRole', {
    global,
    from: optionalList(from.map(text)),
    remove: writePermissions(script, remove),
    // A file does not say which organization has the folder that a global role names.
    permissions: writePermissions(script, own, global && !script.isLive ? undefined : home),
    unchecked: faults.length > 0 && text(UNCHECKED_REASON),
  });
}

function alertingProps(home: Inventory, permissions: readonly Permission[]): Props | undefined {
  const intent = alertingIntentOf(permissions, home.script.catalog);
  if (!intent) return undefined;
  const folders = intent.folders.flatMap((uid) => home.resource('folder', uid) ?? []);
  const dataSources = intent.dataSources.flatMap((uid) => home.resource('data source', uid) ?? []);
  if (folders.length < intent.folders.length || dataSources.length < intent.dataSources.length) return undefined;
  return {
    folder: folders.length === 1 ? folders : list(folders),
    access: text(intent.access),
    dataSources: optionalList(dataSources),
    contactPoints: optionalList(intent.contactPoints.map(text)),
  };
}

function referTo({ role, holdings }: HeldRole, place: string, comments: readonly string[]): Statement[] {
  const { name, uid } = role;
  const isUsable = uid !== undefined && !nameObstacle(uid) && !firstError((problems) => checkUid(uid, place, problems));
  const statements = holdings.map((holding): Statement => {
    const { script, scope, isDefault } = holding.inventory;
    if (!isUsable && !isDefault) {
      const message = `Outside the credentials' organization, the provider needs a valid uid for ${quote(name)}.`;
      return { comments: [script.note('left-out', place, `${message} ${describeHolders([holding])}`)] };
    }
    const { named, obstacle } = holdersOf([holding]);
    const options = isUsable ? object({ uid: text(uid) }) : undefined;
    const reference = call(code`${imported('CustomRole')}.fromName`, scope, text(name), options);
    return {
      comments: obstacle ? [script.note('left-out', place, obstacle)] : [],
      code: named.length > 0 ? [reference, methodCalls('adoptHolders', named)] : undefined,
    };
  });
  const [first = { comments: [] }, ...rest] = statements;
  const all = [{ ...first, comments: [...comments, ...first.comments] }, ...rest];
  return all.filter((statement) => statement.code !== undefined || statement.comments.length > 0);
}

function describeContents({ permissions = [] }: Role): string[] {
  return permissions.length > 0 ? [`It holds ${listOf(permissions.map(permissionKey).map(quote))}.`] : [];
}
