import { contactPointUid } from '../../catalog/contact-point';
import { permissionKey, type Permission } from '../../catalog/permission';
import type { NotificationKind } from '../../catalog/resource-kinds';
import { checkRole, checkUid } from '../../model/checks/roles';
import type { Role } from '../../model/model';
import { listOf, quote } from '../../support/words';
import { call, code, imported, list, methodCalls, object, optionalList, optionalText, text, type Props } from './code';
import type { Code, CodeStatement } from './code';
import { describeHolders, holdersOf, type LocatedHolderList } from './holders';
import { NO_FOLDERS, type Inventory } from './inventory';
import {
  noteUnchecked,
  noteDanglingScopes,
  unwritablePermission,
  UNCHECKED_REASON,
  writePermissions,
} from './permissions';
import { firstError, nameProblem, textProblem } from './problems';
import { alertingIntentOf, compose, notificationIntentOf } from './role-shapes';

export interface HeldRole {
  readonly role: Role;
  readonly lists: readonly LocatedHolderList[];
  /** Another role has its name, and the code tells roles apart by name. */
  readonly hasNamesake: boolean;
}

/** Owns the role where it can, refers to it where it cannot, and otherwise describes it in a comment. */
export function writeCustomRole(inventory: Inventory, held: HeldRole): CodeStatement[] {
  const { context } = inventory;
  const { role, lists } = held;
  const place = role.place ?? inventory.placeOf('role', role.name);
  const unnameable = held.hasNamesake
    ? 'Another role has the same name, and the code tells roles apart by name. Rename one of them.'
    : (nameProblem(role.name) ?? refusalOf(inventory, { name: role.name }));
  if (unnameable) {
    const message = `${quote(role.name)} is not in the code. ${unnameable} ${describeHolders(lists)}`;
    return [{ comments: [context.note('left-out', place, message), ...describeContents(role)] }];
  }
  if (!role.owned || !role.permissions) return referTo(held, place, []);

  const holders = holdersOf(lists);
  const problem =
    textProblem(role.displayName, role.description, role.group) ??
    (role.uid === undefined ? undefined : nameProblem(role.uid)) ??
    role.permissions.map(unwritablePermission).find(Boolean) ??
    refusalOf(inventory, { ...role, permissions: [] }) ??
    (context.catalog.version.has('role assignment API') ? holders.problem : undefined);
  if (problem) {
    const comment = context.note('referenced', place, `The code leaves ${quote(role.name)} as it is. ${problem}`);
    return referTo(held, place, [comment, ...describeContents(role)]);
  }

  const { comments, declaration } = declare(inventory, role, role.permissions, place);
  if (holders.problem) comments.push(context.note('left-out', place, holders.problem));
  if (role.uid === undefined) {
    const message =
      `${quote(role.name)} has no uid, so it cannot be adopted, and creating it fails where it is provisioned already. ` +
      'Write the uid that Grafana gave it and adopt: true, or import from the server instead.';
    comments.push(context.note('advice', place, message));
  }
  return [{ comments, code: [declaration, methodCalls('assignTo', holders.named)] }];
}

function refusalOf({ context }: Inventory, role: Role): string | undefined {
  return firstError((problems) => checkRole(role, context.model, NO_FOLDERS, problems));
}

function declare(
  inventory: Inventory,
  role: Role,
  permissions: readonly Permission[],
  place: string,
): { comments: string[]; declaration: Code } {
  const { context } = inventory;
  const global = role.orgId === undefined;
  const origin = context.options.origins?.get(role);
  const uncheckedNotes = noteUnchecked(context, permissions, { place, origin, global });
  const comments = [...uncheckedNotes, ...(global ? [] : noteDanglingScopes(inventory, permissions, place))];
  const construct = (className: string, props: Props): { comments: string[]; declaration: Code } => {
    const { name, uid, displayName, description, group, hidden } = role;
    const labels = { displayName: optionalText(displayName), description: optionalText(description) };
    const all = { name: text(name), uid: optionalText(uid), ...labels, group: optionalText(group), hidden, ...props };
    const variableName = inventory.nameFor(name.replace(/^custom:/, ''), 'role');
    return {
      comments,
      declaration: inventory.construct(className, variableName, object({ ...all, adopt: uid !== undefined })),
    };
  };

  const mayHaveShape = !global && uncheckedNotes.length === 0;
  const alerting = mayHaveShape && alertingProps(inventory, permissions);
  if (alerting) return construct('AlertingFolderRole', alerting);
  const notifying = mayHaveShape && notificationProps(inventory, permissions);
  if (notifying) return construct('NotificationRole', notifying);
  const { from, remove, own } = compose(permissions, origin?.copiedFrom ?? [], context.catalog);
  return construct('CustomRole', {
    global,
    from: optionalList(from.map(text)),
    remove: writePermissions(context, remove),
    // A file does not say which organization has the folder that a global role names.
    permissions: writePermissions(context, own, global && !context.isLive ? undefined : inventory),
    unchecked: uncheckedNotes.length > 0 && text(UNCHECKED_REASON),
  });
}

function alertingProps(inventory: Inventory, permissions: readonly Permission[]): Props | undefined {
  const intent = alertingIntentOf(permissions, inventory.context.catalog, (uid) => inventory.contactPointName(uid));
  if (!intent) return undefined;
  const folders = intent.folders.flatMap((uid) => inventory.resource('folder', uid) ?? []);
  const dataSources = intent.dataSources.flatMap((uid) => inventory.resource('data source', uid) ?? []);
  if (folders.length < intent.folders.length || dataSources.length < intent.dataSources.length) return undefined;
  return {
    folder: folders.length === 1 ? folders : list(folders),
    access: text(intent.access),
    silence: intent.silence,
    dataSources: optionalList(dataSources),
    contactPoints: optionalList(
      intent.contactPoints.map((name) => inventory.notification('contact point', contactPointUid(name)) ?? text(name)),
    ),
  };
}

function notificationProps(inventory: Inventory, permissions: readonly Permission[]): Props | undefined {
  const intent = notificationIntentOf(permissions, inventory.context.catalog);
  if (!intent?.resources.every(({ kind, uid }) => inventory.notification(kind, uid))) return undefined;
  const ofKind = (wanted: NotificationKind): Code | undefined =>
    optionalList(
      intent.resources.flatMap(({ kind, uid }) => (kind === wanted && inventory.notification(kind, uid)) || []),
    );
  return { access: text(intent.access), contactPoints: ofKind('contact point'), policyTrees: ofKind('policy tree') };
}

function referTo({ role, lists }: HeldRole, place: string, comments: readonly string[]): CodeStatement[] {
  const { name, uid } = role;
  const isUsable = uid !== undefined && !nameProblem(uid) && !firstError((problems) => checkUid(uid, place, problems));
  const statements = lists.map((located): CodeStatement => {
    const { context, scope, isDefault } = located.inventory;
    if (!isUsable && !isDefault) {
      const message = `Outside the credentials' organization, the provider needs a valid uid for ${quote(name)}.`;
      return { comments: [context.note('left-out', place, `${message} ${describeHolders([located])}`)] };
    }
    const { named, problem } = holdersOf([located]);
    const options = isUsable ? object({ uid: text(uid) }) : undefined;
    const reference = call(code`${imported('CustomRole')}.fromName`, scope, text(name), options);
    return {
      comments: problem ? [context.note('left-out', place, problem)] : [],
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
