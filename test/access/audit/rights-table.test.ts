/** @module-tag slow */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeNode } from '../../../src/access/audit/resource-tree';
import { RightsTable } from '../../../src/access/audit/rights-table';
import { largestHolders } from '../../../src/access/audit/summary';
import { OrgAccess } from '../../../src/access/engine/org-access';
import { isMet } from '../../../src/access/engine/requirements';
import { abilitiesOf } from '../../../src/access/abilities/resource-abilities';
import { allowancesOf } from '../../../src/access/engine/evaluate';
import { emptyModel, type AccessModel } from '../../../src/model/model';
import type { PrincipalKey } from '../../../src/model/principal';

// The table stores little and skips much. Here it is held to asking the decision engine about every single cell.

const pick = <const T>(...values: T[]) => fc.constantFrom(...values);
const TREES = 'notifications.alerting.grafana.app/routingtrees';
const RECEIVERS = 'alert.notifications.receivers';
const on = (actions: string[], scopes: string[]) => fc.record({ action: pick(...actions), scope: pick(...scopes) });
const FOLDER_SCOPES = ['folders:*', ...['top', 'mid', 'low', 'apart', 'unlisted'].map((uid) => `folders:uid:${uid}`)];
const permission = fc.oneof(
  on(['folders:read', 'alert.rules:read'], FOLDER_SCOPES),
  on(['folders:read', 'alert.rules:write', 'alert.silences:read', 'alert.silences:create'], FOLDER_SCOPES),
  on(
    ['dashboards:read', 'dashboards:write'],
    [...FOLDER_SCOPES, 'folders:uid:general', 'dashboards:*', 'dashboards:uid:d'],
  ),
  on(['alert.instances:read', 'alert.instances:create', 'alert.notifications:write', 'alert.provisioning:read'], ['']),
  on(['datasources:query'], ['datasources:*', 'datasources:uid:s']),
  on([`${RECEIVERS}:read`, `${RECEIVERS}:write`], ['receivers:*', 'receivers:uid:cA', 'receivers:uid:cQ']),
  on(
    [`${TREES}:get`, `${TREES}:update`],
    [`${TREES}:*`, `${TREES}:uid:a/b`, `${TREES}:uid:a/*`, `${TREES}:uid:user-defined`],
  ),
);
const holder = pick<PrincipalKey>('team:a', 'team:b', 'user:u', 'user:v');
const grants = (...levels: string[]) =>
  fc.uniqueArray(
    fc.record({ holder: fc.oneof(holder, pick('basic:Viewer', 'basic:Editor')), level: pick(...levels) }),
    {
      maxLength: 2,
      selector: (grant) => grant.holder,
    },
  );
const resource = (kind: string, uid: string, parents: (string | null | undefined)[], ...levels: string[]) =>
  fc.record({
    kind: pick(kind),
    uid: pick(uid),
    parent: pick(...parents),
    exclusive: fc.boolean(),
    grants: grants(...levels),
  });
const team = (key: string) => fc.record({ key: pick(key), members: fc.subarray(['user:u', 'user:v']) });
const user = (key: string) =>
  fc.record({
    key: pick(key),
    basicRole: pick(undefined, 'None', 'Viewer', 'Editor'),
    disabled: pick(false, false, false, true),
  });
const edit = (role: string) =>
  fc.record({
    role: pick(role),
    add: fc.array(permission, { maxLength: 1 }),
    remove: fc.subarray([
      { action: 'alert.rules:read', scope: 'folders:*' },
      { action: 'alert.instances:read', scope: '' },
      { action: 'alert.notifications:read', scope: '' },
      { action: 'alert.notifications:write', scope: '' },
      { action: `${RECEIVERS}:read`, scope: 'receivers:*' },
    ]),
  });

const estates = fc
  .record({
    version: pick('10.4', '11.6', '12.4', '13.1'),
    roles: fc.array(fc.record({ permissions: fc.array(permission, { maxLength: 4 }), holder }), { maxLength: 5 }),
    edits: fc.tuple(edit('Viewer'), edit('Editor')),
    principals: fc.tuple(team('team:a'), team('team:b'), user('user:u'), user('user:v')),
    resources: fc.tuple(
      resource('folder', 'top', [null], 'View', 'Edit', 'Admin'),
      resource('folder', 'mid', ['top'], 'View', 'Edit'),
      resource('folder', 'low', ['mid', 'top', 'elsewhere'], 'View', 'Edit'),
      resource('folder', 'apart', [null, undefined], 'View', 'Edit'),
      resource('dashboard', 'd', ['low', null, undefined], 'View', 'Admin'),
      resource('data source', 's', [undefined], 'Query', 'Admin'),
      resource('contact point', 'cA', [undefined], 'View', 'Edit'),
      resource('policy tree', 'a/b', [undefined], 'View', 'Edit'),
      resource('policy tree', 'user-defined', [undefined], 'View'),
    ),
  })
  .map(({ version, roles, edits, principals, resources }) => {
    const holderLists = roles.map((role, index) => ({
      role: `custom:${index}`,
      holders: [role.holder],
      exclusive: false,
    }));
    const model = emptyModel({
      name: 'random',
      source: 'code',
      target: { version, edition: 'enterprise' },
      roles: roles.map(({ permissions }, index) => ({ name: `custom:${index}`, permissions })),
      basicRoleEdits: edits,
      organizations: [{ id: 1, principals, holderLists, resources }],
    } as unknown as AccessModel);
    return model;
  });

test('the table has exactly the rights that the decision engine gives', () => {
  const met = { held: 0, assumed: 0, conditional: 0, combined: 0 };
  const holdToEngine = (model: AccessModel, wideFrom: number) => {
    const access = new OrgAccess(model, 1);
    const table = new RightsTable(access, wideFrom);
    const wrong: string[] = [];
    const totals = new Map(largestHolders(table).map(({ principal, rights }) => [principal, rights]));
    for (const key of access.principals()) {
      const [rightsOn, reach] = [table.rightsOn(key), table.reachOf(key)];
      const mayHave = access.possibleBasicRoles(key);
      let total = 0;
      for (const node of table.tree.nodes) {
        for (const [index, ability] of abilitiesOf(node.kind).entries()) {
          const requirement = ability.requirement(node.uid, access.catalog);
          const can = (keys: PrincipalKey[], isStated = false) =>
            isMet(requirement, (action, scope) =>
              keys.some((each) =>
                allowancesOf(access, each, { action, scope }).some(({ source }) => !(isStated && source.assumed)),
              ),
            );
          const check = (what: string, isRight: boolean) =>
            isRight || wrong.push(`${what}: ${key} ${ability.id} ${describeNode(node)}`);
          const rights = rightsOn(node, index);
          const sure = rights.filter(({ withBasicRoles }) => !withBasicRoles);
          check('held', sure.length > 0 === can([key]));
          check('reach', rights.length === 0 || reach.includes(node));
          check(
            'paths',
            rights.every(({ paths }) => paths.length > 0),
          );
          if (sure.length > 0) {
            // A member's right may count as assumed where its basic role alone assumes it. That errs on the safe side.
            const isAssumed = sure.every(({ assumed }) => assumed);
            check('assumed', can([key], true) ? !isAssumed || key.startsWith('user:') : isAssumed);
            met[can([key], true) ? 'held' : 'assumed']++;
            if (sure.some(({ paths }) => new Set(paths.map(({ source }) => source.holder)).size > 1)) met.combined++;
            if (node.inheritsFrom) total++;
            continue;
          }
          for (const role of mayHave) {
            const isSaid = rights.some(({ withBasicRoles }) => withBasicRoles?.includes(role));
            if (!can([`basic:${role}`])) check(`with ${role}`, isSaid === can([key, `basic:${role}`]));
            if (isSaid) met.conditional++;
          }
        }
      }
      if (!key.startsWith('user:')) expect(totals.get(key) ?? 0, key).toBe(total);
    }
    expect(wrong).toEqual([]);
  };
  fc.assert(fc.property(estates, pick(0, 2, 5, 30), holdToEngine), {
    numRuns: Number(process.env.AUDIT_RUNS ?? 40),
    seed: process.env.AUDIT_RUNS ? undefined : 1,
  });
  for (const amount of Object.values(met)) expect(amount).toBeGreaterThan(10);
});
