import { hasProvider } from '../tools';
import { subjectOf, type Code, type List, type Principal } from './code';
import { permissionsOn } from './grafana-facts';
import { idOf, isDeployer, nameOf, type Seen } from './seen';

// What the manual promises of a deploy, written without any of the product's code.

export interface Deploy {
  /** The code of the deploy before. */
  earlier?: Code;
  code: Code;
  before: Seen;
  /** Is read only for the ids of what is new, and for what the manual leaves to Grafana. */
  after: Seen;
  /** Whether an optional reference, such as `team:temps`, is missing or is named as missing. */
  isSkipped(org: number, subject: string): boolean;
  /** What `listsWritten` gave for the deploy before. */
  written: WrittenList[];
}

export interface WrittenList {
  /** As in `Seen.lists`. */
  key: string;
  list: List;
  entries: Record<string, string>;
}

const DEFAULTS: Record<string, Record<string, string>> = {
  folder: { 'basic:Viewer': 'View', 'basic:Editor': 'Edit' },
  'data-source': { 'basic:Viewer': 'Query', 'basic:Editor': 'Query' },
};

export function expectedState(deploy: Deploy): Seen {
  const { earlier, code, before } = deploy;
  const state = structuredClone(before);

  for (const [key, principal] of Object.entries(earlier?.principals ?? {})) {
    const id = idOf(before, principal.org, nameOf(principal));
    if (!principal.owner || code.principals[key] || !id) continue;
    delete state.principals[id];
    delete state.lists[`${principal.org}/${id.replace('#', ':')}`];
    for (const list of Object.values(state.lists)) delete list[id];
  }
  for (const principal of Object.values(code.principals)) if (principal.owner) putPrincipal(deploy, state, principal);

  const lists = listsWritten(deploy, state);
  for (const { key, list, entries } of deploy.written) {
    const isEmptied = (list.whole || list.owned) && !lists.some((each) => each.key === key);
    for (const holder of Object.keys((isEmptied && state.lists[key]) || entries)) delete state.lists[key]?.[holder];
    if (isEmptied && list.owned)
      delete (list.kind === 'role' ? state.permissions : state.parents)[`${key.split('/')[0]}/${list.name}`];
  }
  for (const list of lists) putList(deploy, state, list);
  for (const [key, list] of Object.entries(state.lists)) if (Object.keys(list).length === 0) delete state.lists[key];

  const undone = [...without(before.basicRoles.Viewer!, earlier?.viewer.add), ...(earlier?.viewer.remove ?? [])];
  state.basicRoles.Viewer = sorted([...without(undone, code.viewer.remove), ...code.viewer.add]);
  return state;
}

const without = (all: string[], some: string[] = []) => all.filter((each) => !some.includes(each));
const sorted = (all: string[]) => [...new Set(all)].sort();

function putPrincipal({ before, after, isSkipped }: Deploy, state: Seen, principal: Principal): void {
  const { org, kind, name, renamedFrom } = principal;
  const id =
    idOf(before, org, nameOf({ kind, name: renamedFrom ?? name })) ?? idOf(after, org, nameOf(principal)) ?? 'missing';
  if (kind !== 'team') {
    state.principals[id] = { org, kind, name, role: principal.role, disabled: principal.disabled ?? false };
    return;
  }
  const was = before.principals[id] ?? { members: [], admins: [], synced: [], groups: [] };
  const [members, admins] = [principal.members, principal.admins].map((all) =>
    all?.filter((each) => !isSkipped(org, `user:${each}`)),
  );
  const isSynced = (email: string) => was.synced.includes(email);
  // An older provider counts the admins among the members.
  const keptAdmins = was.admins.filter(
    (each) => hasProvider('4.42.0') || !members || members.includes(each) || isSynced(each),
  );
  const allAdmins = sorted(admins ? [...admins, ...without(was.admins.filter(isSynced), members)] : keptAdmins);
  const allMembers = sorted(without(members ? [...members, ...was.members.filter(isSynced)] : was.members, allAdmins));
  const groups = sorted(principal.groups ?? was.groups);
  state.principals[id] = { org, kind, name, members: allMembers, admins: allAdmins, synced: was.synced, groups };
}

function putList(deploy: Deploy, state: Seen, { key, list, entries }: WrittenList): void {
  const name = `${key.split('/')[0]}/${list.name}`;
  const isNew = list.kind === 'folder' && !(name in deploy.before.parents);
  const creator = Object.entries(deploy.after.lists[key] ?? {}).filter(([holder]) => isNew && isDeployer(holder));
  state.lists[key] = list.whole ? { ...entries } : { ...state.lists[key], ...Object.fromEntries(creator), ...entries };
  if (list.owned && list.kind === 'role') state.permissions[name] = sorted(permissionsOf(deploy, state, list));
  if (list.owned && list.kind === 'folder') state.parents[name] = list.parent ?? null;
}

function permissionsOf({ isSkipped }: Deploy, state: Seen, { org, permissions = [], notifications }: List): string[] {
  const bot = `serviceaccounts:id:${idOf(state, org, 'service-account:bot')?.split('#')[1]}`;
  const level = notifications?.access === 'edit' ? 'Edit' : 'View';
  return [
    ...permissions
      .filter((key) => !key.endsWith('@bot') || !isSkipped(org, 'service-account:bot'))
      .map((key) => key.replace('@bot', bot)),
    ...(notifications?.contactPoints ?? []).flatMap((name) => permissionsOn('contact-point', name, level)),
    ...(notifications?.policyTrees ?? []).flatMap((name) => permissionsOn('policy-tree', name, level)),
  ];
}

/** The lists that a deploy writes, without what it skips. A global role has one in each organization. */
export function listsWritten({ code, isSkipped }: Pick<Deploy, 'code' | 'isSkipped'>, state: Seen): WrittenList[] {
  return code.lists.flatMap((list) => {
    const subject = subjectOf(code, list);
    if (isSkipped(list.org, subject)) return [];
    const orgs = list.global ? Object.values(code.principals).map(({ org }) => org) : [list.org];
    const hasDefaults = !list.parent && (list.whole ?? !list.owned) === false;
    const byOrg = new Map(orgs.map((org) => [org, { ...(hasDefaults && DEFAULTS[list.kind]) }]));
    for (const [key, level] of Object.entries(list.entries)) {
      const principal = code.principals[key];
      const org = principal?.org ?? list.org;
      const holder = principal ? nameOf(principal) : `basic:${key}`;
      if (!isSkipped(org, holder)) byOrg.get(org)![idOf(state, org, holder) ?? holder] = level;
    }
    const name = list.kind === 'service-account' ? idOf(state, list.org, subject)?.replace('#', ':') : subject;
    return [...byOrg].map(([org, entries]) => ({ key: `${org}/${name}`, list, entries }));
  });
}
