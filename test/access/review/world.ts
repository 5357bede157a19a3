import fc from 'fast-check';

// A small world of Grafana and Terraform that shares no code with the product: what code says, what the server then
// holds, and who can do what there.

export const FOLDERS = ['f0', 'f1', 'f2'];
export const USERS = ['u0@example.com', 'u1@example.com'];
export const ON_FOLDERS = ['dashboards:read', 'dashboards:write', 'folders.permissions:write'];
export const EXPLORE = 'datasources:explore';
const LEVELS: Record<string, string[]> = {
  View: ON_FOLDERS.slice(0, 1),
  Edit: ON_FOLDERS.slice(0, 2),
  Admin: ON_FOLDERS,
};
const NAMES = ['red', 'green', 'blue'];

export interface Permission {
  action: string;
  scope: string;
}

export interface Owned {
  kind: 'team' | 'account';
  name: string;
  renamedFrom?: string;
  /** The code only refers to it now. */
  letGo?: boolean;
  members: string[];
  role: 'None' | 'Viewer' | 'Editor' | 'Admin';
  disabled: boolean;
}

/** Holders are positions in `owned`, or `'outside'` for the team that is given by id, or a user, or `'Viewer'`. */
export type Holder = number | string;

export interface Code {
  owned: (Owned | null)[];
  outside: { id: number; label: string; viaLocal: boolean };
  parents: (string | null)[];
  dashboardIn: string;
  grants: { folder: string; holder: Holder; level: string }[];
  role: { permissions: Permission[]; holders: Holder[] };
  /** A role that is not ours. `stated` is what the code says that it holds. */
  foreign: { stated: Permission[]; holders: Holder[] };
  statedBasicRole?: 'Admin';
  statedViewersCanEdit: boolean;
}

const pick = <T>(...values: T[]) => fc.constantFrom(...values);
const holder = pick<Holder>(0, 1, 2, 3, 'outside', ...USERS);
const permission = fc.oneof(
  fc.constant({ action: EXPLORE, scope: '' }),
  fc.record({ action: pick(...ON_FOLDERS), scope: pick('folders:*', ...FOLDERS.map((uid) => `folders:uid:${uid}`)) }),
);
const permissions = fc.array(permission, { maxLength: 2 });
const holders = fc.uniqueArray(holder, { maxLength: 3 });
const grant = fc.record({
  folder: pick(...FOLDERS),
  holder: fc.oneof(holder, pick('Viewer')),
  level: pick(...Object.keys(LEVELS)),
});
const basicRole = pick<Owned['role']>('None', 'Viewer', 'Editor', 'Admin');
const owned = (kind: Owned['kind'], name: string) =>
  fc.record<Owned>(
    {
      kind: pick(kind),
      name: pick(name),
      members: fc.subarray(USERS),
      role: basicRole,
      disabled: pick(false, false, true),
    },
    { noNullPrototype: true },
  );

export const codes: fc.Arbitrary<Code> = fc.record({
  owned: fc.tuple(owned('team', 'red'), owned('team', 'green'), owned('account', 'red'), owned('account', 'green')),
  outside: fc.record({ id: pick(1, 2), label: pick('ops'), viaLocal: fc.boolean() }),
  parents: fc.tuple(pick(null), pick(null, 'f0'), pick(null, 'f0', 'f1')),
  dashboardIn: pick(...FOLDERS),
  grants: fc.uniqueArray(grant, { selector: ({ folder, holder }) => `${folder} ${holder}`, maxLength: 5 }),
  role: fc.record({ permissions, holders }),
  foreign: fc.record({ stated: permissions, holders }),
  statedViewersCanEdit: pick(false),
});

export interface Edit {
  what: string;
  apply(code: Code): unknown;
}

const edit = <T>(what: string, input: fc.Arbitrary<T>, apply: (code: Code, input: T) => unknown): fc.Arbitrary<Edit> =>
  input.map((value) => ({ what: `${what} ${JSON.stringify(value)}`, apply: (code) => apply(code, value) }));
const position = pick(0, 1, 2, 3);
const change = (code: Code, index: number, fields: Partial<Owned>) =>
  code.owned[index] && !code.owned[index].letGo && Object.assign(code.owned[index], fields);

function rename(code: Code, index: number, name: string) {
  const self = code.owned[index];
  if (!self || self.renamedFrom || self.letGo || self.name === name) return;
  // Whoever has the name leaves the code.
  const other = code.owned.findIndex(
    (each) => each?.kind === self.kind && [each.name, each.renamedFrom].includes(name),
  );
  if (other >= 0) code.owned[other] = null;
  Object.assign(self, { renamedFrom: self.name, name });
}

/** None of these changes anything on the server. */
export const refactorings = fc.oneof(
  edit('rename', position, (code, index) => rename(code, index, `fresh-${index}`)),
  edit('let go', position, (code, index) => !code.owned[index]?.renamedFrom && change(code, index, { letGo: true })),
  edit('relabel', pick('sre', 'admins'), (code, label) => (code.outside.label = label)),
  edit('toggle local', pick(0), (code) => (code.outside.viaLocal = !code.outside.viaLocal)),
  edit('state permissions', permissions, (code, stated) => (code.foreign.stated = stated)),
  edit('state basic role', pick(0), (code) => (code.statedBasicRole = 'Admin')),
  edit('state setting', pick(0), (code) => (code.statedViewersCanEdit = true)),
);

const realEdits = fc.oneof(
  edit('rename onto', fc.tuple(position, pick(...NAMES)), (code, [index, name]) => rename(code, index, name)),
  edit('re-point', pick(1, 2), (code, id) => (code.outside.id = id)),
  edit('members', fc.tuple(pick(0, 1), fc.subarray(USERS)), (code, [index, members]) =>
    change(code, index, { members }),
  ),
  edit('basic role', fc.tuple(pick(2, 3), basicRole), (code, [index, role]) => change(code, index, { role })),
  edit('disabled', fc.tuple(pick(2, 3), fc.boolean()), (code, [index, disabled]) => change(code, index, { disabled })),
  edit('move folder', pick(null, 'f0', 'f1'), (code, parent) => (code.parents[2] = parent)),
  edit('move dashboard', pick(...FOLDERS), (code, folder) => (code.dashboardIn = folder)),
  edit(
    'grant',
    grant,
    (code, added) =>
      (code.grants = [
        ...code.grants.filter(({ folder, holder }) => folder !== added.folder || holder !== added.holder),
        added,
      ]),
  ),
  edit('permissions', permissions, (code, all) => (code.role.permissions = all)),
  edit('holders', holders, (code, all) => (code.role.holders = all)),
  edit('foreign holders', holders, (code, all) => (code.foreign.holders = all)),
  // The code claims that the foreign role had what ours now gives.
  edit('cover up', fc.tuple(permission, holder), (code, [added, to]) => {
    code.role = { permissions: [...code.role.permissions, added], holders: [...new Set([...code.role.holders, to])] };
    code.foreign.stated = [...code.foreign.stated, added];
    code.statedViewersCanEdit = true;
  }),
);

export const edits = fc.oneof({ weight: 1, arbitrary: refactorings }, { weight: 5, arbitrary: realEdits });

export function edited(code: Code, all: Edit[]): Code {
  const copy = structuredClone(code);
  for (const each of all) each.apply(copy);
  return copy;
}

/** What the server holds once `code` is deployed. `ids` are those of `code.owned`, in order. */
export interface Server {
  code: Code;
  ids: (number | undefined)[];
  foreign: Permission[];
}

/** The first statement about the foreign role is true. Editing it changes nothing on the server. */
export function firstDeploy(code: Code): Server {
  return { code, ids: [10, 11, 12, 13], foreign: code.foreign.stated };
}

/** An address follows the name, and Terraform skips a move onto an address that its state has. */
export function nextDeploy(earlier: Server, code: Code): Server {
  const idOf = (kind: string, name?: string) =>
    earlier.ids[earlier.code.owned.findIndex((each) => each?.kind === kind && each.name === name)];
  const ids = code.owned.map((each) =>
    each ? (idOf(each.kind, each.name) ?? idOf(each.kind, each.renamedFrom)) : undefined,
  );
  // What is let go stays as it was.
  const kept = code.owned.map((each, index) => (each?.letGo ? { ...earlier.code.owned[index]!, letGo: true } : each));
  return { code: { ...code, owned: kept }, ids, foreign: earlier.foreign };
}

/** A principal is an id, a user's email, or `'Viewer'`. */
export type Principal = number | string;

export function principalOf({ code, ids }: Server, holder: Holder): Principal | undefined {
  return typeof holder === 'number' ? ids[holder] : holder === 'outside' ? code.outside.id : holder;
}

export function lineage(code: Code, uid: string): string[] {
  const parent = code.parents[FOLDERS.indexOf(uid)];
  return parent ? [uid, ...lineage(code, parent)] : [uid];
}

/** The principal, its teams and its basic role. */
export function selvesOf(server: Server, principal: Principal): Principal[] {
  const { code, ids } = server;
  const self = code.owned[ids.indexOf(principal as number)];
  if (self?.kind === 'account') return self.disabled ? [] : [principal, self.role];
  return [
    principal,
    ...ids
      .filter(
        (_, index) => code.owned[index]?.kind === 'team' && code.owned[index].members.includes(principal as string),
      )
      .map((id) => id!),
  ];
}

/** `target` is a folder's uid, `'dashboard'`, or empty. */
export function can(server: Server, principal: Principal, action: string, target: string): boolean {
  const { code } = server;
  const selves = selvesOf(server, principal);
  const holds = (each: Holder) => selves.includes(principalOf(server, each)!);
  const held = [
    ...(code.role.holders.some(holds) ? code.role.permissions : []),
    ...(code.foreign.holders.some(holds) ? server.foreign : []),
    ...code.grants
      .filter(({ holder }) => holds(holder))
      .flatMap(({ folder, level }) => LEVELS[level]!.map((each) => ({ action: each, scope: `folders:uid:${folder}` }))),
    ...(selves.includes('Editor') || selves.includes('Admin') ? [{ action: EXPLORE, scope: '' }] : []),
    ...(selves.includes('Admin') ? ON_FOLDERS.map((each) => ({ action: each, scope: 'folders:*' })) : []),
  ];
  return held.some((each) => each.action === action && covers(code, each.scope, target));
}

export function covers(code: Code, scope: string, target: string): boolean {
  if (target === '' || scope === 'folders:*') return true;
  if (scope.startsWith('dashboards:')) return target === 'dashboard';
  return lineage(code, target === 'dashboard' ? code.dashboardIn : target).some(
    (uid) => scope === `folders:uid:${uid}`,
  );
}

export const QUESTIONS = [
  { action: EXPLORE, target: '' },
  ...ON_FOLDERS.flatMap((action) => FOLDERS.map((target) => ({ action, target }))),
  ...ON_FOLDERS.slice(0, 2).map((action) => ({ action, target: 'dashboard' })),
];
