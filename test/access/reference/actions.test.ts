/** @module-tag slow */
import { Access, BasicRole, CustomRole, Folder, ServiceAccount, Team, User } from 'cdktf-grafana-rbac';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newInstance, reviewOf, synthesized, type Declare } from '../../helpers';

// Random estates, held to an evaluator that shares no code with the engine and enumerates instead of indexing.

const FOLDERS = ['f0', 'f1', 'f2', 'f3'];
const ACTIONS = [
  'folders:read',
  'folders:write',
  'alert.rules:read',
  'alert.rules:delete',
  'folders.permissions:write',
];
const LEVELS: Record<string, string[]> = {
  View: ['folders:read', 'alert.rules:read'],
  Edit: ACTIONS.slice(0, 4),
  Admin: ACTIONS,
};
const BASIC: Record<string, string[]> = {
  None: [],
  Viewer: ['alert.rules:read'],
  Editor: ['alert.rules:read', 'alert.rules:delete'],
};
const HOLDERS = ['team:t0', 'team:t1', 'user:u0@example.com', 'user:u1@example.com', 'service-account:s'];
const PRINCIPALS = [...HOLDERS, 'basic:Viewer', 'basic:Editor'];
const TARGETS = [...FOLDERS, 'elsewhere'];

const permission = fc.record({
  action: fc.constantFrom(...ACTIONS),
  scope: fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...FOLDERS.map((uid) => `folders:uid:${uid}`)) },
    fc.constantFrom('folders:*', 'folders:uid:*', '*', 'folders:uid:general'),
  ),
});
const parts = {
  // A parent comes earlier in the list, so there are no loops.
  parents: fc.tuple(...FOLDERS.map((_, index) => fc.integer({ min: -1, max: index - 1 }))),
  closed: fc.subarray(FOLDERS),
  grants: fc.uniqueArray(
    fc.record({
      folder: fc.constantFrom(...FOLDERS),
      holder: fc.constantFrom(...PRINCIPALS),
      level: fc.constantFrom(...Object.keys(LEVELS)),
    }),
    {
      selector: ({ folder, holder }) => folder + holder,
      maxLength: 4,
    },
  ),
  roles: fc.array(fc.record({ permissions: fc.array(permission, { maxLength: 3 }), holders: fc.subarray(HOLDERS) }), {
    maxLength: 3,
  }),
  members: fc.tuple(fc.subarray(HOLDERS.slice(2, 4)), fc.subarray(HOLDERS.slice(2, 4))),
  accountRole: fc.constantFrom(...Object.keys(BASIC)),
  viewerAdds: fc.array(permission, { maxLength: 1 }),
};
const estates = fc.record(parts);
type Estate = typeof estates extends fc.Arbitrary<infer T> ? T : never;

function lineage(estate: Estate, uid: string): string[] {
  const parent = FOLDERS[estate.parents[FOLDERS.indexOf(uid)] ?? -1];
  return parent ? [uid, ...lineage(estate, parent)] : [uid];
}

function covers(estate: Estate, scope: string, uid: string): boolean {
  return scope.endsWith('*') || lineage(estate, uid).some((each) => scope === `folders:uid:${each}`);
}

function allows(estate: Estate, principal: string, action: string, uid: string): boolean {
  const selves = [principal];
  estate.members.forEach((members, index) => members.includes(principal) && selves.push(`team:t${index}`));
  if (principal === 'service-account:s') selves.push(`basic:${estate.accountRole}`);

  const held: { action: string; scope: string }[] = [];
  for (const self of selves) {
    for (const role of estate.roles) if (role.holders.includes(self)) held.push(...role.permissions);
    for (const each of BASIC[self.replace('basic:', '')] ?? []) held.push({ action: each, scope: 'folders:*' });
    if (self === 'basic:Viewer') held.push(...estate.viewerAdds);
    FOLDERS.forEach((folder, index) => {
      const isOpen = estate.parents[index] === -1 && !estate.closed.includes(folder);
      const byDefault = isOpen ? { 'basic:Viewer': 'View', 'basic:Editor': 'Edit' }[self] : undefined;
      const level = estate.grants.find((grant) => grant.folder === folder && grant.holder === self)?.level ?? byDefault;
      for (const each of LEVELS[level ?? ''] ?? []) held.push({ action: each, scope: `folders:uid:${folder}` });
    });
  }
  return held.some((each) => each.action === action && covers(estate, each.scope, uid));
}

const declare =
  (estate: Estate): Declare =>
  (grafana) => {
    const objects: any = { 'basic:Viewer': 'Viewer', 'basic:Editor': 'Editor' };
    for (const key of HOLDERS.slice(2, 4)) objects[key] = User.fromEmail(grafana, key.slice(5));
    estate.members.forEach(
      (members, index) =>
        (objects[`team:t${index}`] = new Team(grafana, `t${index}`, {
          name: `t${index}`,
          members: members.map((key) => objects[key]),
        })),
    );
    objects['service-account:s'] = new ServiceAccount(grafana, 's', { name: 's', role: estate.accountRole as any });
    FOLDERS.forEach(
      (uid, index) =>
        (objects[uid] = new Folder(grafana, uid, {
          uid,
          title: uid,
          parent: objects[`f${estate.parents[index]}`],
          private: estate.closed.includes(uid),
        })),
    );
    for (const { folder, holder, level } of estate.grants) objects[folder].grant(level, objects[holder]);
    estate.roles.forEach(({ permissions, holders }, index) =>
      new CustomRole(grafana, `r${index}`, { name: `r${index}`, permissions: permissions as any }).assignTo(
        ...holders.map((key) => objects[key]),
      ),
    );
    new BasicRole(grafana, 'Viewer', { role: 'Viewer', add: estate.viewerAdds as any });
  };

const QUESTIONS = ACTIONS.flatMap((action) => TARGETS.map((uid) => ({ action, uid })));

test('check and whoCan agree with the reference', () => {
  fc.assert(
    fc.property(estates, (estate) => {
      const { grafana, stack } = newInstance();
      declare(estate)(grafana, stack);
      const access = Access.of(grafana);
      for (const { action, uid } of QUESTIONS) {
        const expected = PRINCIPALS.filter((principal) => allows(estate, principal, action, uid));
        const scope = `folders:uid:${uid}`;
        expect(PRINCIPALS.filter((principal) => access.check(principal as any, action as any, scope).allowed)).toEqual(
          expected,
        );
        const listed = access.whoCan(action as any, scope).principals.map(({ principal }) => principal);
        expect(listed.filter((principal) => principal !== 'basic:Admin')).toEqual(expected.toSorted());
      }
    }),
    { seed: 20, numRuns: 150 },
  );
});

for (const numRuns of [40, 400])
  test(
    `a review misses no gain or loss, and reports no gain that was there before, in ${numRuns} runs`,
    { tags: numRuns > 40 ? 'slow' : [] },
    async () => {
      let widened = 0;
      await fc.assert(
        fc.asyncProperty(
          estates,
          fc.record(parts, { requiredKeys: [] }),
          fc.subarray(Object.keys(parts), { maxLength: 2 }),
          async (before, fresh: any, changed) => {
            const after: Estate = {
              ...before,
              ...Object.fromEntries(changed.filter((key) => key in fresh).map((key) => [key, fresh[key]])),
            };
            const review = await reviewOf(synthesized(declare(before)), synthesized(declare(after)));
            const says = (found: any, estate: Estate, principal: string, action: string, uid: string) =>
              (found[principal] ?? []).some(
                (key: string) => key.startsWith(`${action} `) && covers(estate, key.split(' ')[1]!, uid),
              );

            for (const principal of PRINCIPALS) {
              for (const { action, uid } of QUESTIONS) {
                const [was, is] = [allows(before, principal, action, uid), allows(after, principal, action, uid)];
                if (is && !was) widened++;
                if (is && !was)
                  expect(
                    says(review.gains, after, principal, action, uid) && review.widening,
                    `gain ${principal} ${action} ${uid}`,
                  ).toBe(true);
                if (was && !is)
                  expect(
                    says(review.losses, before, principal, action, uid),
                    `loss ${principal} ${action} ${uid}`,
                  ).toBe(true);
                const named = review.gains[principal]?.includes(`${action} folders:uid:${uid}`) ?? false;
                if (named) expect([was, is], `claimed ${principal} ${action} ${uid}`).toEqual([false, true]);
              }
            }
          },
        ),
        { seed: 21, numRuns },
      );
      expect(widened).toBeGreaterThan(numRuns * 1.25);
    },
  );
