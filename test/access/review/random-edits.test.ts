import { TerraformLocal } from 'cdktf';
import { CustomRole, Folder, ServiceAccount, Team, User } from 'cdktf-grafana-rbac';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { reviewOf, scratchFile, synthesized } from '../../helpers';
import { plan, resource, unchanged } from '../../sources/terraform/plans';
import { raw } from './raw';
import * as world from './world';
import type { Code, Holder, Server } from './world';

// Random estates and edits, reviewed both ways, and held to the evaluator in world.ts.

function output(code: Code): string {
  return synthesized(
    (grafana, stack) => {
      const owned = code.owned.map((each, index) => {
        if (!each) return undefined;
        const { kind, name, renamedFrom, letGo, members, role, disabled } = each;
        if (letGo) return (kind === 'team' ? Team : ServiceAccount).fromName(grafana, name);
        return kind === 'team'
          ? new Team(grafana, `o${index}`, { name, renamedFrom, members })
          : new ServiceAccount(grafana, `o${index}`, { name, renamedFrom, role, disabled });
      });
      const { id, label, viaLocal } = code.outside;
      const outside = Team.fromId(
        grafana,
        viaLocal ? new TerraformLocal(stack, 'ops_team_ids', String(id)).asString : id,
        label,
      );
      const objects = (...holders: Holder[]): any[] =>
        holders
          .map((each) => {
            if (typeof each === 'number') return owned[each];
            if (each.includes('@')) return User.fromEmail(grafana, each, { basicRole: code.statedBasicRole });
            return each === 'outside' ? outside : each;
          })
          .filter(Boolean);
      const folders: Record<string, Folder> = {};
      world.FOLDERS.forEach((uid, index) => {
        folders[uid] = new Folder(grafana, uid, {
          uid,
          title: uid,
          private: true,
          parent: folders[code.parents[index] ?? ''],
        });
      });
      for (const { folder, level, holder } of code.grants) folders[folder]!.grant(level as any, ...objects(holder));
      raw(grafana, 'grafana_dashboard.d', {
        folder: folders[code.dashboardIn]!.resource.getString('uid'),
        config_json: '{"uid":"d"}',
      });
      new CustomRole(grafana, 'Role', { name: 'ours', permissions: code.role.permissions as any }).assignTo(
        ...objects(...code.role.holders),
      );
      CustomRole.fromName(grafana, 'foreign', { permissions: code.foreign.stated as any }).assignTo(
        ...objects(...code.foreign.holders),
      );
    },
    { viewersCanEdit: code.statedViewersCanEdit },
  );
}

/** The state of plain Terraform for a server. Objects keep their address for as long as they keep their id. */
function state(server: Server): Record<string, any> {
  const { code, ids } = server;
  const blocks: Record<string, any> = {};
  code.owned.forEach((each, index) => {
    const [id, { kind, name, members, role, disabled } = {} as any] = [ids[index], each ?? undefined];
    if (kind === 'team') blocks[`grafana_team.o${id}`] = { id: `1:${id}`, team_id: id, name, members };
    if (kind === 'account')
      blocks[`grafana_service_account.o${id}`] = { id: `1:${id}`, name, role, is_disabled: disabled };
  });
  const entry = (holder: Holder) => {
    const principal = world.principalOf(server, holder);
    if (principal === undefined || principal === 'Viewer') return principal && { role: principal };
    if (typeof principal === 'string') return { user_id: String(20 + world.USERS.indexOf(principal)) };
    const isAccount = typeof holder === 'number' && code.owned[holder]!.kind === 'account';
    return isAccount ? { user_id: String(principal), isAccount } : { team_id: String(principal) };
  };
  world.FOLDERS.forEach((uid, index) => {
    blocks[`grafana_folder.${uid}`] = { id: `1:${uid}`, uid, title: uid, parent_folder_uid: code.parents[index] ?? '' };
    const grants = code.grants.filter(({ folder, holder }) => folder === uid && entry(holder));
    const permissions = grants.map(({ holder, level }) => ({
      ...(entry(holder) as object),
      isAccount: undefined,
      permission: level,
    }));
    blocks[`grafana_folder_permission.${uid}`] = { folder_uid: uid, permissions };
  });
  blocks['grafana_dashboard.d'] = { uid: 'd', folder: code.dashboardIn, config_json: '{"uid":"d"}' };
  blocks['grafana_role.ours'] = { uid: 'ours', name: 'ours', permissions: code.role.permissions };
  for (const [role_uid, { holders }] of [
    ['ours', code.role],
    ['foreign', code.foreign],
  ] as const) {
    const entries: any[] = holders.map(entry).filter(Boolean);
    blocks[`grafana_role_assignment.${role_uid}`] = {
      role_uid,
      teams: entries.flatMap(({ team_id }) => team_id ?? []),
      users: entries.flatMap(({ user_id, isAccount }) => (isAccount ? [] : (user_id ?? []))),
      service_accounts: entries.flatMap(({ user_id, isAccount }) => (isAccount ? user_id : [])),
    };
  }
  return blocks;
}

function planBetween(earlier: Server, later: Server): string {
  const [was, is] = [state(earlier), state(later)];
  const changes = Object.entries(was).map(([address, before]) => {
    const action = !is[address]
      ? 'delete'
      : JSON.stringify(before) === JSON.stringify(is[address])
        ? 'no-op'
        : 'update';
    return resource(address, [action], before, is[address] ?? null);
  });
  const lookups = [
    unchanged('data.grafana_role.foreign', { uid: 'foreign', name: 'foreign', permissions: earlier.foreign }),
    ...world.USERS.map((email, index) =>
      unchanged(`data.grafana_organization_user.u${index}`, { email, user_id: 20 + index }),
    ),
  ];
  return scratchFile(JSON.stringify(plan([...lookups, ...changes])));
}

const INPUTS = {
  'two outputs': (earlier: Server, later: Server, code: Code) => reviewOf(output(earlier.code), output(code)),
  'a plan': (earlier: Server, later: Server) => reviewOf(planBetween(earlier, later)),
};

describe.each(Object.entries(INPUTS))('a review of %s', { tags: 'slow' }, (input, review) => {
  /** How the review must call a principal. */
  const keyOf = ({ code, ids }: Server, principal: world.Principal): string => {
    if (typeof principal === 'string') return principal === 'Viewer' ? 'basic:Viewer' : `user:${principal}`;
    const self = code.owned[ids.indexOf(principal)];
    if (self) return `${self.kind === 'team' ? 'team' : 'service-account'}:${self.name}`;
    return `team:${input === 'a plan' ? `#${principal}` : code.outside.label}`;
  };

  test('reports every real gain, and claims none where the deploy only takes away', async () => {
    const seen = { gains: 0, takenNames: 0, rePointed: 0, restated: 0, revocations: 0 };
    const property = fc.asyncProperty(
      world.codes,
      fc.array(world.edits, { minLength: 1, maxLength: 3 }),
      async (first, edits) => {
        const [earlier, code] = [world.firstDeploy(first), world.edited(first, edits)];
        const later = world.nextDeploy(earlier, code);
        const result = await review(earlier, later, code);
        // Nothing here is beyond the review, so it may not hide behind "not understood".
        expect(result.unclear).toEqual([]);

        const principals = [...later.ids.filter((id) => id !== undefined), code.outside.id, ...world.USERS, 'Viewer'];
        const gains = principals.flatMap((principal) =>
          world.QUESTIONS.filter(
            ({ action, target }) =>
              world.can(later, principal, action, target) && !world.can(earlier, principal, action, target),
          ).map((question) => ({ principal, ...question })),
        );
        for (const { principal, action, target } of gains) {
          const key = keyOf(later, principal);
          const isListed = (result.gains[key] ?? []).some(
            (each: string) =>
              each.split(' ')[0] === action && world.covers(later.code, each.split(' ')[1] ?? '', target),
          );
          const selves = world
            .selvesOf(later, principal)
            .map((self) => (['Editor', 'Admin', 'None'].includes(self as string) ? '' : keyOf(later, self)));
          const hasRow = result.changes.some(
            ({ direction, principals: named }: any) =>
              direction === 'widens' && named.some((each: string) => selves.includes(each)),
          );
          expect({ isListed, hasRow, widening: result.widening }, `${key} gains ${action} on ${target}`).toEqual({
            isListed: true,
            hasRow: true,
            widening: true,
          });
        }
        expect(result.changes.filter(({ kind }: any) => kind === 'other')).toEqual([]);

        const did = (what: string) => gains.length > 0 && edits.some((each) => each.what.startsWith(what));
        seen.gains += gains.length;
        seen.takenNames += Number(did('rename onto'));
        seen.rePointed += Number(did('re-point'));
        seen.restated += Number(did('cover up'));

        const revoked = world.edited(first, []);
        revoked.grants = first.grants.slice(1);
        revoked.role.holders = first.role.holders.slice(1);
        revoked.owned[1] = null;
        if (seen.revocations++ % 4 === 0)
          expect(await review(earlier, world.nextDeploy(earlier, revoked), revoked)).toMatchObject({
            widening: false,
            severity: null,
            gains: {},
          });
      },
    );
    await fc.assert(property, { seed: 40, numRuns: Number(process.env.REVIEW_RUNS ?? 250) });
    expect(Math.min(seen.takenNames, seen.rePointed, seen.restated)).toBeGreaterThan(5);
    expect(seen.gains).toBeGreaterThan(300);
  });

  test('is quiet on pure refactorings', async () => {
    const property = fc.asyncProperty(
      world.codes,
      fc.array(world.refactorings, { minLength: 1, maxLength: 4 }),
      async (first, edits) => {
        const [earlier, code] = [world.firstDeploy(first), world.edited(first, edits)];
        const result = await review(earlier, world.nextDeploy(earlier, code), code);
        expect(result).toMatchObject({ changed: false, widening: false, severity: null, entries: [], unclear: [] });
      },
    );
    await fc.assert(property, { seed: 41, numRuns: Number(process.env.REVIEW_RUNS ?? 250) / 2 });
  });
});
