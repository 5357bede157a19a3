/** @module-tag slow */
import { expect, test } from 'vitest';
import { levelActions } from '../../../src/catalog/levels';
import { alertingPermissions } from '../../../src/catalog/alerting';
import { contactPointScope } from '../../../src/catalog/contact-point';
import { permissionKey } from '../../../src/catalog/permission';
import { readLiveEstate } from '../../../src/cli/live';
import { writeTypeScript } from '../../../src/render/typescript/write-typescript';
import { captureStderr, connectedStandIn } from '../../sources/live/servers';
import { declaredBy, flat, transpile } from './generated';
import { CATALOG, ODD_NAME } from './messy-estate';

const LONG_NAME = `${ODD_NAME}, for nights and weekends`;
const TREE = 'notifications.alerting.grafana.app/routingtrees:uid:';
const level = (kind: 'contact point' | 'policy tree', name: string, scope: string) =>
  levelActions(kind, name, CATALOG)!.map((action) => `${action} ${scope}`);

async function imported(roles: Record<string, string[]>) {
  const server = await connectedStandIn();
  captureStderr();
  server.addFolder({ uid: 'cards', title: 'Cards' });
  for (const name of ['pager', LONG_NAME]) server.addContactPoint({ name });
  server.setGrants({ contactPoint: 'pager' }, {});
  server.addPolicyTree({ name: 'cards' });
  server.addDashboard({ uid: 'home', title: 'Home' });
  server.addDashboard({ uid: 'inner', title: 'Inner', folder: 'cards' });
  server.addDashboard({ uid: 'closed', title: 'Closed' });
  server.setGrants({ dashboard: 'closed' }, {});
  for (const [name, permissions] of Object.entries(roles)) server.putRole({ name, permissions });
  const { model, facts } = await readLiveEstate({ allDashboards: true });
  const { code, notes } = await writeTypeScript(model, { details: facts });
  const declared = declaredBy(transpile(code)).roles.map(({ name, permissions }) => [
    name,
    permissions!.map(permissionKey).sort(),
  ]);
  expect(Object.fromEntries(declared)).toEqual(
    Object.fromEntries(Object.entries(roles).map(([name, keys]) => [name, keys.toSorted()])),
  );
  return { code: flat(code), notes: notes.map(({ message }) => message).join('\n') };
}

test('a role of exactly that shape is a NotificationRole, and removed default grants are stated', async () => {
  const { code } = await imported({
    'custom:edit': [
      ...level('contact point', 'Edit', contactPointScope('pager')),
      ...level('policy tree', 'Edit', `${TREE}cards`),
    ],
    'custom:read': [
      ...level('contact point', 'View', contactPointScope(LONG_NAME)),
      ...level('policy tree', 'View', `${TREE}user-defined`),
    ],
  });
  expect(code).toContain("ContactPoint.fromName(grafana, 'pager', { defaultGrants: 'removed' })");
  expect(code).toContain("PolicyTree.fromName(grafana, 'cards');");
  expect(code).toContain('PolicyTree.default(grafana);');
  expect(code).toContain("access: 'edit', contactPoints: [pagerContactPoint], policyTrees: [cardsPolicyTree]");
  expect(code.match(/new \w+Role/g)).toEqual(['new NotificationRole', 'new NotificationRole']);
});

test('any other role names the objects by their scope, and what is not there as text', async () => {
  const { code, notes } = await imported({
    'custom:mixed': [
      ...level('contact point', 'View', contactPointScope('pager')),
      ...level('policy tree', 'Edit', `${TREE}cards`),
      'dashboards:read dashboards:uid:inner',
    ],
    'custom:stale': level('contact point', 'View', contactPointScope('gone')),
  });
  expect(code.match(/new \w+Role/g)).toEqual(['new CustomRole', 'new CustomRole']);
  for (const name of ['pagerContactPoint', 'cardsPolicyTree', 'innerDashboard'])
    expect(code).toContain(`scope: ${name}.scope`);
  expect(notes).toContain(`has the scope "${contactPointScope('gone')}"`);
});

test('a role that edits and silences is an AlertingFolderRole', async () => {
  const intent = {
    access: 'edit',
    silence: true,
    folders: ['cards'],
    dataSources: [],
    contactPoints: ['pager', LONG_NAME],
  } as const;
  const { code } = await imported({ 'custom:rules': alertingPermissions(intent, CATALOG).map(permissionKey) });
  expect(code).toMatch(
    /new AlertingFolderRole.*access: 'edit', silence: true, contactPoints: \[\w+ContactPoint, \w+ContactPoint\]/,
  );
});

test('of the dashboards, only those whose grants somebody changed are written', async () => {
  const { code } = await imported({});
  expect(code.match(/Dashboard\.fromUid[^;]*/g)).toEqual([
    "Dashboard.fromUid(grafana, 'closed', { folder: null, private: true })",
  ]);
});
