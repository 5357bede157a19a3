import { CONTACT_POINTS, DASHBOARDS, EXPLORER, POLICY_TREES, REPORTS } from './code';
import { VIEWER_REMOVALS } from './code-edits';
import { permissionsOn } from './grafana-facts';
import { nameOf, type Seen } from './seen';

// Who can do what on a server, by Grafana's rules and with none of the product's code.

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
      return permissionsOn(kind!, name!, list[holder]);
    }),
  ];
}

/** Whether a permission, written `action scope`, allows this on that. */
function allows(seen: Seen, org: number, permission: string, { action, scope }: Pick<Gain, 'action' | 'scope'>) {
  const [heldAction, heldScope = ''] = permission.split(' ');
  if (heldAction !== action) return false;
  if (heldScope === scope || (heldScope.endsWith('*') && scope.startsWith(heldScope.slice(0, -1)))) return true;
  const [, dashboard] = /^dashboards:uid:(.*)/.exec(scope) ?? [];
  const parent = dashboard
    ? (DASHBOARDS[dashboard] ?? 'general')
    : seen.parents[`${org}/${scope.replace('folders:uid:', '')}`];
  return Boolean(parent) && allows(seen, org, permission, { action, scope: `folders:uid:${parent}` });
}

/** A new folder is asked about only in what is granted on it: it has no content that somebody could gain. */
export function gainsBetween(before: Seen, after: Seen, org: number, users: string[]): Gain[] {
  const folders = Object.keys(after.parents).filter((key) => key.startsWith(`${org}/`));
  const accounts = Object.keys(after.principals).filter(
    (id) => id.startsWith('service-account') && after.principals[id].org === org,
  );
  const questions = [
    ...['datasources:explore', 'orgs:read', 'orgs.quotas:read', 'reports:read reports:id:1'],
    ...folders.flatMap((key) => permissionsOn('folder', key.split('/')[1]!)),
    ...['mimir', 'loki'].flatMap((uid) => permissionsOn('data-source', uid)),
    ...Object.keys(DASHBOARDS).flatMap((uid) => permissionsOn('dashboard', uid)),
    ...accounts.flatMap((id) => permissionsOn('service-account', id.split('#')[1]!)),
    ...CONTACT_POINTS.flatMap((name) => permissionsOn('contact-point', name)),
    ...POLICY_TREES.flatMap((name) => permissionsOn('policy-tree', name)),
  ].map((key) => ({ action: key.split(' ')[0]!, scope: key.split(' ')[1] ?? '' }));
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

/** Whether a scope with a placeholder, which names the object or its address, stands for this one. */
function standsFor(withPlaceholder: string, scope: string, { principals }: Seen): boolean {
  const [, prefix, placeholder] = /^(.*?)‹(.*)›$/.exec(withPlaceholder) ?? [];
  if (!prefix || !scope.startsWith(prefix)) return false;
  const id = scope.slice(prefix.length);
  return new RegExp(`[ _.]${principals[`service-account#${id}`]?.name ?? id}(\\b|$)`).test(placeholder!);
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
  const isUnknownId = ({ action, scope }: any) => action === gain.action && standsFor(scope, gain.scope, after);
  if (permissions.some(isUnknownId)) return 'permission on what has no id yet';

  const rows = review.changes.filter((row: any) => here(row) && row.direction === 'widens');
  const isOwn = (row: any) => isAmong(row.principals, principal);
  const namesTeam = ({ text }: any) => through.some((id) => text.includes(after.principals[id]?.name));
  if (rows.some((row: any) => row.kind === 'membership' && isOwn(row) && namesTeam(row))) return 'membership';
  if (rows.some((row: any) => ['account', 'basic role'].includes(row.kind) && isOwn(row))) return 'account';
  const folder = DASHBOARDS[gain.scope.replace('dashboards:uid:', '')] ?? gain.scope.replace('folders:uid:', '');
  const isMoved = ({ address }: any) => address.includes(`folder_${folder}`);
  if (review.unclear.some((each: any) => here(each) && isMoved(each))) return 'move';
  return undefined;
}
