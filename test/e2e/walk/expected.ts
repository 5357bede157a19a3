import type { Code, List, Principal } from './code';
import { idOf, isDeployer, nameOf, type Seen } from './seen';

// What the manual promises of a deploy, written without any of the product's code.

export interface Deploy {
  /** The code of the deploy before. */
  earlier?: Code;
  code: Code;
  before: Seen;
  /** Is read only for the ids of what is new, and for what the manual leaves to Grafana. */
  after: Seen;
  isThere(org: number, email: string): boolean;
}

const DEFAULTS = {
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
    for (const list of Object.values(state.lists)) delete list[id];
  }
  for (const principal of Object.values(code.principals)) if (principal.owner) putPrincipal(deploy, state, principal);

  for (const list of earlier?.lists ?? []) {
    const isDeleted = list.owned && !code.lists.some(({ org, name }) => org === list.org && name === list.name);
    for (const [org, entries] of entriesByOrg(deploy, earlier!, before, list)) {
      const key = `${org}/${list.kind}:${list.name}`;
      for (const holder of Object.keys(entries)) delete state.lists[key]?.[holder];
      if (!isDeleted) continue;
      delete state.lists[key];
      delete (list.kind === 'role' ? state.permissions : state.parents)[`${org}/${list.name}`];
    }
  }
  for (const list of code.lists) putList(deploy, state, list);
  for (const [key, list] of Object.entries(state.lists)) if (Object.keys(list).length === 0) delete state.lists[key];

  const undone = [...without(before.basicRoles.Viewer!, earlier?.viewer.add), ...(earlier?.viewer.remove ?? [])];
  state.basicRoles.Viewer = sorted([...without(undone, code.viewer.remove), ...code.viewer.add]);
  return state;
}

const without = (all: string[], some: string[] = []) => all.filter((each) => !some.includes(each));
const sorted = (all: string[]) => [...new Set(all)].sort();

function putPrincipal({ before, after, isThere }: Deploy, state: Seen, principal: Principal): void {
  const { org, kind, name, renamedFrom } = principal;
  const id =
    idOf(before, org, nameOf({ kind, name: renamedFrom ?? name })) ?? idOf(after, org, nameOf(principal)) ?? 'missing';
  if (kind !== 'team') {
    state.principals[id] = { org, kind, name, role: principal.role, disabled: principal.disabled ?? false };
    return;
  }
  const was = before.principals[id] ?? { members: [], admins: [], synced: [], groups: [] };
  const [members, admins] = [principal.members, principal.admins].map((all) =>
    all?.filter((each) => isThere(org, each)),
  );
  const isSynced = (email: string) => was.synced.includes(email);
  const allAdmins = sorted(admins ? [...admins, ...without(was.admins.filter(isSynced), members)] : was.admins);
  const allMembers = sorted(without(members ? [...members, ...was.members.filter(isSynced)] : was.members, allAdmins));
  const groups = sorted(principal.groups ?? was.groups);
  state.principals[id] = { org, kind, name, members: allMembers, admins: allAdmins, synced: was.synced, groups };
}

function putList(deploy: Deploy, state: Seen, list: List): void {
  for (const [org, entries] of entriesByOrg(deploy, deploy.code, state, list)) {
    const key = `${org}/${list.kind}:${list.name}`;
    const isNew = list.kind === 'folder' && !(`${org}/${list.name}` in deploy.before.parents);
    const creator = Object.entries(deploy.after.lists[key] ?? {}).filter(([holder]) => isNew && isDeployer(holder));
    state.lists[key] = list.whole ? entries : { ...state.lists[key], ...Object.fromEntries(creator), ...entries };
    if (list.permissions) state.permissions[`${org}/${list.name}`] = sorted(list.permissions);
    if (list.owned && list.kind === 'folder') state.parents[`${org}/${list.name}`] = list.parent ?? null;
  }
}

/** A global role has a list in each organization. A reference to what Grafana lacks is skipped. */
function entriesByOrg({ isThere }: Deploy, code: Code, state: Seen, list: List): Map<number, Record<string, string>> {
  const orgs = list.global ? Object.values(code.principals).map(({ org }) => org) : [list.org];
  const hasDefaults = list.kind !== 'role' && !list.parent && (list.whole ?? !list.owned) === false;
  const byOrg = new Map(orgs.map((org) => [org, { ...(hasDefaults && DEFAULTS[list.kind]) }]));
  for (const [key, level] of Object.entries(list.entries)) {
    const principal = code.principals[key];
    const org = principal?.org ?? list.org;
    const holder = !principal
      ? `basic:${key}`
      : principal.kind === 'user'
        ? isThere(org, principal.name) && nameOf(principal)
        : idOf(state, org, nameOf(principal));
    if (holder) byOrg.get(org)![holder] = level;
  }
  return byOrg;
}
