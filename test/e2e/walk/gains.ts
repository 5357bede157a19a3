import { EXPLORER, REPORTS } from './code';
import { VIEWER_REMOVALS } from './code-edits';
import { nameOf, type Seen } from './seen';

// Who can do what on a server, by Grafana's rules and with none of the product's code.

const ON_FOLDERS = ['folders:read', 'dashboards:read', 'dashboards:write', 'folders.permissions:write'];
const ON_DATA_SOURCES = ['datasources:query', 'datasources:write', 'datasources.permissions:write'];
const LEVELS = {
  folder: { View: ON_FOLDERS.slice(0, 2), Edit: ON_FOLDERS.slice(0, 3), Admin: ON_FOLDERS },
  'data-source': { Query: ON_DATA_SOURCES.slice(0, 1), Edit: ON_DATA_SOURCES.slice(0, 2), Admin: ON_DATA_SOURCES },
};
const FIXED = { [EXPLORER]: ['datasources:explore'], [REPORTS]: ['reports:read reports:*'] };

export interface Gain {
  org: number;
  principal: string;
  action: string;
  scope: string;
  /** The principal, its teams and its basic role: those of them that hold the permission now. */
  through: string[];
}

/** A principal with its teams and its basic role. Every user of the walk is a Viewer. */
function selvesOf({ principals }: Seen, org: number, id: string): string[] {
  const account = principals[id];
  if (account?.kind === 'service-account') return account.disabled ? [] : [id, `basic:${account.role}`];
  if (!id.startsWith('user:')) return [id];
  const teams = Object.keys(principals).filter((team) => {
    const { members = [], admins = [] } = principals[team];
    return principals[team].org === org && [...members, ...admins].includes(id.slice(5));
  });
  return [id, 'basic:Viewer', ...teams];
}

function heldBy(seen: Seen, org: number, holder: string): string[] {
  const lists = Object.entries(seen.lists).filter(([key, list]) => key.startsWith(`${org}/`) && list[holder]);
  return [
    ...(seen.basicRoles[holder.replace('basic:', '')] ?? []),
    ...lists.flatMap(([key, list]) => {
      const [, kind, name] = /^\d+\/([a-z-]+):(.*)$/.exec(key)!;
      if (kind === 'role') return FIXED[name!] ?? seen.permissions[`${org}/${name}`];
      const scope = `${kind === 'folder' ? 'folders' : 'datasources'}:uid:${name}`;
      return LEVELS[kind!][list[holder]!].map((action: string) => `${action} ${scope}`);
    }),
  ];
}

/** Whether a permission, written `action scope`, allows this on that. */
function allows(seen: Seen, org: number, permission: string, { action, scope }: Pick<Gain, 'action' | 'scope'>) {
  const [heldAction, heldScope = ''] = permission.split(' ');
  if (heldAction !== action) return false;
  if (heldScope === scope || (heldScope.endsWith('*') && scope.startsWith(heldScope.slice(0, -1)))) return true;
  const parent = seen.parents[`${org}/${scope.replace('folders:uid:', '')}`];
  return Boolean(parent) && allows(seen, org, permission, { action, scope: `folders:uid:${parent}` });
}

/** A new folder is asked about only in what is granted on it: it has no content that somebody could gain. */
export function gainsBetween(before: Seen, after: Seen, org: number, users: string[]): Gain[] {
  const folders = Object.keys(after.parents).filter((key) => key.startsWith(`${org}/`));
  const questions = [
    ...['datasources:explore', 'orgs:read', 'orgs.quotas:read'].map((action) => ({ action, scope: '' })),
    { action: 'reports:read', scope: 'reports:id:1' },
    ...ON_DATA_SOURCES.map((action) => ({ action, scope: 'datasources:uid:mimir' })),
    ...folders.flatMap((key) => ON_FOLDERS.map((action) => ({ action, scope: `folders:uid:${key.split('/')[1]}` }))),
  ];
  const placed = { ...before, parents: { ...after.parents, ...before.parents } };
  const principals = Object.keys(after.principals).filter((id) => after.principals[id].org === org);
  return [...principals, ...users.map((email) => `user:${email}`), 'basic:Viewer', 'basic:Editor'].flatMap(
    (principal) =>
      questions.flatMap((question) => {
        const [was, through] = [placed, after].map((seen) =>
          selvesOf(seen, org, principal).filter((self) =>
            heldBy(seen, org, self).some((permission) => allows(seen, org, permission, question)),
          ),
        );
        return was!.length === 0 && through!.length > 0 ? [{ org, principal, ...question, through: through! }] : [];
      }),
  );
}

/**
 * A review shows a gain by naming the permission, for the principal or for a team or basic role of its own. One stack's
 * plan cannot know all that a team or account holds, so it is enough to name the membership or the account's change. A
 * move under an open folder is shown as not understood.
 */
export function howShown(review: any, after: Seen, gain: Gain): string | undefined {
  const { org, principal, through } = gain;
  const here = ({ instance }: any) => Number(/organization (\d+)/.exec(instance)?.[1] ?? 1) === org;
  const names = (id: string) => (after.principals[id] ? [nameOf(after.principals[id]), id.replace('#', ':#')] : [id]);
  const isAmong = (principals: string[], ...ids: string[]) =>
    ids.flatMap(names).some((each) => principals.includes(each));
  const isLowered = (row: any) => here(row) && isAmong(row.principals, principal) && /lower role alone/.test(row.text);
  if (through.some((id) => id.startsWith('basic:')) && review.changes.some(isLowered)) return 'lowered role';
  const isAssumed = (row: any) => here(row) && isAmong(row.principals, principal) && /have the defaults/.test(row.text);
  if (VIEWER_REMOVALS.includes(gain.action) && review.changes.some(isAssumed)) return 'assumed default';
  if (!review.widening) return undefined;

  const permissions = review.entries
    .filter((entry: any) => here(entry) && entry.kind === 'gain' && isAmong(entry.principals, principal, ...through))
    .flatMap(({ statements }: any) => statements.flatMap((statement: any) => statement.permissions));
  if (permissions.some(({ action, scope }: any) => allows(after, org, `${action} ${scope}`, gain))) return 'permission';

  const rows = review.changes.filter((row: any) => here(row) && row.direction === 'widens');
  const isOwn = (row: any) => isAmong(row.principals, principal);
  const namesTeam = ({ text }: any) => through.some((id) => text.includes(after.principals[id]?.name));
  if (rows.some((row: any) => row.kind === 'membership' && isOwn(row) && namesTeam(row))) return 'membership';
  if (rows.some((row: any) => ['account', 'basic role'].includes(row.kind) && isOwn(row))) return 'account';
  const isMoved = ({ address }: any) => address.includes(gain.scope.replace('folders:uid:', 'folder_'));
  if (review.unclear.some((each: any) => here(each) && isMoved(each))) return 'move';
  return undefined;
}
