import { hasProvider } from '../tools';
import {
  CONTACT_POINTS,
  EXPLORER,
  GROUPS,
  LEVELS,
  POLICY_TREES,
  STACKS,
  USERS,
  type Code,
  type List,
  type Principal,
} from './code';
import type { Dice } from './dice';

/** Says what it changed, or nothing where it found nothing to change. */
type Edit = (code: Code, dice: Dice, orgs: number[], namesMissing: (list: List) => boolean) => unknown;

export const VIEWER_ADDITIONS = ['datasources:explore', 'reports:read reports:*', 'dashboards:write folders:*'];
export const VIEWER_REMOVALS = ['orgs:read', 'orgs.quotas:read'];

const ownedPrincipals = (code: Code, kind?: string) =>
  Object.values(code.principals).filter((each) => each.owner && each.kind === (kind ?? each.kind));
const ownedLists = (code: Code, kind: string) => code.lists.filter((each) => each.owned && each.kind === kind);
const siblings = (code: Code, { org, stack }: List) =>
  ownedLists(code, 'folder').filter((each) => each.org === org && each.stack === stack);

/** The first stack cannot name what the second one makes, and each holder of a role is in one stack's code. */
function mayHold(list: List, { org, from, kind }: Principal): boolean {
  if (org !== list.org && !list.global) return false;
  if (list.name === EXPLORER) return (list.stack === 'product') === (from === 'product' || kind === 'user');
  return from !== 'product' || list.stack === 'product';
}

function permissionsFor(dice: Dice, global = false): string[] {
  const scope = global ? 'folders:*' : dice.pick(['folders:*', 'folders:uid:apps', 'folders:uid:shared']);
  const onFolders = ['folders:read', 'dashboards:read', 'dashboards:write'].map((action) => `${action} ${scope}`);
  const onOne = global ? [] : ['dashboards:read dashboards:uid:slo', 'serviceaccounts:write @bot'];
  return ['orgs:read', ...dice.some([...onFolders, ...onOne, 'datasources:explore', 'reports:read reports:*'])];
}

function notificationsFor(dice: Dice): List['notifications'] {
  const contactPoints = [...new Set([dice.pick(CONTACT_POINTS), ...dice.some(CONTACT_POINTS)])];
  return { access: dice.pick(['read', 'edit'] as const), contactPoints, policyTrees: dice.some(POLICY_TREES) };
}

const give: Edit = (code, dice) => {
  const list = dice.pick(code.lists.filter(({ filters }) => !filters));
  const keys = Object.keys(code.principals).filter((key) => mayHold(list, code.principals[key]!));
  const key = dice.pick(list.kind === 'role' || list.kind === 'service-account' ? keys : [...keys, 'Viewer', 'Editor']);
  return key && [list.org, list.name, key, (list.entries[key] = dice.pick(LEVELS[list.kind]))];
};

const takeAway: Edit = (code, dice) => {
  const list = dice.pick(code.lists.filter(({ entries, filters }) => !filters && Object.keys(entries).length > 0));
  const key = list && dice.pick(Object.keys(list.entries));
  return list && delete list.entries[key] && [list.org, list.name, key];
};

export const filteredList = (code: Code) => code.lists.find(({ filters }) => filters) as Required<List>;

export const CODE_EDITS: Record<string, Edit> = {
  'filter team': (code, dice) => {
    const { filters, entries } = filteredList(code);
    const teams = Object.entries(code.principals).filter(
      ([, each]) => each.org === 1 && each.kind === 'team' && !each.optional,
    );
    const [key] = dice.pick(teams);
    entries[key] = 'Query';
    return [
      key,
      (filters[key] = { anyOf: [`{ team = "${key}" }`, ...dice.some(['{ env = "dev" }', '{ app != "a" }'])] }),
    ];
  },
  // Each takes a team one step further out.
  'drop filtered team': (code, dice) => {
    const { filters, entries } = filteredList(code);
    const key = dice.pick(Object.keys(filters).filter((each) => entries[each] || filters[each]!.mayGo));
    return key && [key, entries[key] ? delete entries[key] && 'withoutQuery' : delete filters[key]];
  },
  give,
  'take away': takeAway,
  'new principal': (code, dice, orgs) => {
    const [org, owner, name] = [dice.pick(orgs), dice.pick(STACKS), `made-${++code.made}`];
    const kind = dice.pick(['team', 'team', 'service-account'] as const);
    if (ownedPrincipals(code).length > 7) return undefined;
    const role = kind === 'team' ? undefined : 'None';
    if (kind !== 'team')
      code.lists.push({ org, stack: owner, kind, name: `${org}/${name}`, whole: dice.below(2) === 0, entries: {} });
    return (code.principals[`${org}/${name}`] = { org, kind, name, owner, from: owner, role });
  },
  'delete principal': (code, dice) => {
    const principal = dice.pick(ownedPrincipals(code).filter(({ adopt }) => !adopt));
    const key = Object.keys(code.principals).find((each) => code.principals[each] === principal);
    if (!key || filteredList(code).filters[key] || principal.renamedFrom || ownedPrincipals(code).length < 4)
      return undefined;
    code.lists = code.lists.filter(({ name }) => name !== key);
    for (const { entries } of code.lists) delete entries[key];
    return delete code.principals[key] && key;
  },
  rename: (code, dice) => {
    const principal = dice.pick(ownedPrincipals(code).filter(({ renamedFrom, adopt }) => !renamedFrom && !adopt));
    return principal && Object.assign(principal, { renamedFrom: principal.name, name: `renamed-${++code.made}` });
  },
  members: (code, dice) => {
    const team = dice.pick(ownedPrincipals(code, 'team'));
    const admins = hasProvider('4.42.0') ? dice.pick([undefined, dice.some(USERS)]) : undefined;
    const members = dice.some(USERS).filter((email) => !admins?.includes(email));
    return team && Object.assign(team, { admins, members: dice.pick([members, members, undefined]) });
  },
  groups: (code, dice) => {
    const team = dice.pick(ownedPrincipals(code, 'team'));
    return team && Object.assign(team, { groups: dice.pick([dice.some(GROUPS), dice.some(GROUPS), undefined]) });
  },
  account: (code, dice) => {
    const account = dice.pick(ownedPrincipals(code, 'service-account'));
    const role = dice.pick(['None', 'Viewer', 'Editor'] as const);
    return account && Object.assign(account, { role, disabled: dice.below(3) === 0 });
  },
  'new role': (code, dice, orgs) => {
    if (ownedLists(code, 'role').length > 3) return undefined;
    const global = dice.below(3) === 0;
    const [org, stack, name] = [global ? 1 : dice.pick(orgs), dice.pick(STACKS), `custom:made-${++code.made}`];
    const permissions = permissionsFor(dice, global);
    code.lists.push({ org, stack, kind: 'role', name, owned: true, whole: true, global, permissions, entries: {} });
    return code.lists.at(-1);
  },
  'new notification role': (code, dice, orgs) => {
    if (ownedLists(code, 'role').length > 4) return undefined;
    const [org, stack, name] = [dice.pick(orgs), dice.pick(STACKS), `custom:made-${++code.made}`];
    code.lists.push({
      org,
      stack,
      kind: 'role',
      name,
      owned: true,
      whole: true,
      notifications: notificationsFor(dice),
      entries: {},
    });
    return code.lists.at(-1);
  },
  permissions: (code, dice) => {
    const role = dice.pick(ownedLists(code, 'role'));
    if (role?.notifications) return [role.name, (role.notifications = notificationsFor(dice))];
    return role && [role.name, (role.permissions = permissionsFor(dice, role.global))];
  },
  'new folder': (code, dice, orgs) => {
    if (ownedLists(code, 'folder').length > 5) return undefined;
    const [org, stack, name] = [dice.pick(orgs), dice.pick(STACKS), `made-${++code.made}`];
    const whole = dice.pick([true, false, undefined]);
    const folder: List = { org, stack, kind: 'folder', name, owned: true, whole, entries: {} };
    folder.parent = dice.pick([undefined, ...siblings(code, folder)])?.name;
    return code.lists.push(folder) && folder;
  },
  'delete role': (code, dice) => {
    const role = dice.pick(ownedLists(code, 'role'));
    return role && code.lists.splice(code.lists.indexOf(role), 1)[0]!.name;
  },
  viewer: (code, dice) => (code.viewer = { add: dice.some(VIEWER_ADDITIONS), remove: dice.some(VIEWER_REMOVALS) }),
};

const isLeaf = (code: Code, folder: List) => !siblings(code, folder).some(({ parent }) => parent === folder.name);

/** The manual asks for a deploy of their own for some of these. */
export const LONE_EDITS: Record<string, Edit> = {
  'switch list': (code, dice, _orgs, namesMissing) => {
    const list = dice.pick(
      code.lists.filter((each) => each.name !== EXPLORER && !each.filters && !(each.owned && each.kind === 'role')),
    );
    if (list.whole && namesMissing(list)) return undefined;
    list.whole = !list.whole;
    return [list.org, list.name, list.whole];
  },
  'move folder': (code, dice) => {
    const folder = dice.pick(ownedLists(code, 'folder').filter((each) => isLeaf(code, each)));
    const parent = dice.pick([undefined, ...siblings(code, folder).filter((each) => each !== folder)])?.name;
    return parent !== folder.parent && [folder.org, folder.name, (folder.parent = parent)];
  },
  'delete folder': (code, dice) => {
    const folder = dice.pick(ownedLists(code, 'folder').filter((each) => isLeaf(code, each) && each.name !== 'apps'));
    return folder && code.lists.splice(code.lists.indexOf(folder), 1)[0]!.name;
  },
  'hand over': (code, dice) => {
    const principal = dice.pick(ownedPrincipals(code));
    const nothing = { owner: undefined, members: undefined, admins: undefined, groups: undefined };
    return principal && Object.assign(principal, nothing);
  },
  adopt: (code, dice) => {
    const principal = dice.pick(Object.values(code.principals).filter(({ owner, from }) => from && !owner));
    return principal && Object.assign(principal, { owner: principal.from, adopt: true });
  },
};

/** `renamedFrom` and `adopt` are needed for one deploy. */
export function nextCode(code: Code): Code {
  const next = structuredClone(code);
  for (const principal of Object.values(next.principals)) {
    delete principal.renamedFrom;
    delete principal.adopt;
  }
  const { filters, entries } = filteredList(next);
  for (const [key, filter] of Object.entries(filters)) filter.mayGo = !entries[key];
  return next;
}
