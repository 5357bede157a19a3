import { BasicRole, Team, type BasicRoleProps } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { reviewOf } from '../helpers';
import { Rehearsal, type Declare } from './terraform';

const viewer =
  (props: Partial<BasicRoleProps>): Declare =>
  (grafana) =>
    void new BasicRole(grafana, 'Viewer', { role: 'Viewer', ...props });
const add = [{ action: 'datasources:explore' }] as const;
const remove = [{ action: 'alert.rules:read', scope: 'folders:*' }] as const;
const REMOVED = 'alert.rules:read folders:*';

async function start() {
  const rehearsal = await Rehearsal.start();
  const held = (role: 'Viewer' | 'Editor' | 'Admin' = 'Viewer') =>
    rehearsal.server.state().basicRoles[role]!.permissions;
  return { rehearsal, server: rehearsal.server, held };
}

test('edits are undone when they leave the code, and what others added meanwhile stays', async () => {
  const { rehearsal, server, held } = await start();
  const [original, editor] = [held(), held('Editor')];
  server.putRole({ name: 'basic:viewer', description: 'Looks at "things" ${here}', permissions: original });

  const edited = viewer({ add: [...add, { action: 'orgs:read' }], remove });
  const review = await reviewOf((await rehearsal.synth(edited).plan()).path);
  expect(review).toMatchObject({
    gains: { 'basic:Viewer': ['datasources:explore'] },
    losses: { 'basic:Viewer': [REMOVED] },
  });
  await rehearsal.terraform.apply();
  expect(held()).toEqual([...original.filter((key) => key !== REMOVED), 'datasources:explore'].sort());
  expect(held('Editor')).toEqual(editor);
  expect(server.state().basicRoles.Viewer!.description).toBe(
    'Looks at "things" ${here} [grafana-rbac v1 {"added":["datasources:explore"],"carried":[],"removed":["alert.rules:read folders:*"]}]',
  );

  server.putRole({ name: 'basic:viewer', permissions: [...held(), 'some-app.things:read'] });
  await rehearsal.terraform.expectEmptyPlan();
  await rehearsal.deploy(viewer({ remove }));
  expect(held()).toEqual([...original.filter((key) => key !== REMOVED), 'some-app.things:read'].sort());
  await rehearsal.deploy(viewer({}));
  expect(held()).toEqual([...original, 'some-app.things:read'].sort());

  await rehearsal.deploy(() => {});
  expect(rehearsal.writes.filter((write) => !write.startsWith('PUT'))).toEqual([]);
});

test('neither deleting the construct nor destroy sends a DELETE', async () => {
  const { rehearsal, held } = await start();
  await rehearsal.deploy(viewer({ add }));
  expect((await rehearsal.terraform.run(['destroy', '-auto-approve'])).output).toContain(
    'Instance cannot be destroyed',
  );

  const review = await reviewOf((await rehearsal.synth(() => {}).plan()).path);
  expect(review).toMatchObject({
    changed: false,
    notes: [{ text: expect.stringContaining('The access stays in Grafana') }],
  });
  await rehearsal.terraform.apply();
  expect(held()).toContain('datasources:explore');
  expect(rehearsal.writes).toEqual(['PUT /api/access-control/roles/basic_viewer']);
});

test('a destroy just after deleting the construct does not pass review, and works after one deploy', async () => {
  const { rehearsal } = await start();
  await rehearsal.deploy(viewer({ add }));
  const terraform = rehearsal.synth(() => {});
  const { unclear } = await reviewOf((await terraform.plan('-destroy')).path);
  expect(unclear).toMatchObject([{ text: expect.stringContaining('deploy once before you destroy') }]);
  await terraform.apply();
  await terraform.succeed('destroy', '-auto-approve');
  expect(rehearsal.writes.filter((write) => write.startsWith('DELETE'))).toEqual([]);
});

test('edits carried up are undone too, and cannot be left behind by dropping the option', async () => {
  const { rehearsal, held } = await start();
  const original = [held('Editor'), held('Admin')];
  await rehearsal.deploy(viewer({ remove, carryUp: true }));
  for (const role of ['Viewer', 'Editor', 'Admin'] as const) expect(held(role)).not.toContain(REMOVED);

  expect(await rehearsal.refused(viewer({ remove }))).toContain('Deploy once with carryUp: false');
  await rehearsal.deploy(viewer({ remove, carryUp: false }));
  await rehearsal.deploy(viewer({ remove }));
  expect([held('Editor'), held('Admin')]).toEqual(original);
  expect(held()).not.toContain(REMOVED);
});

test('a lost or damaged record stops the plan, and adopt writes it again', async () => {
  const { rehearsal, server, held } = await start();
  const original = held();
  await rehearsal.deploy(viewer({ add, remove }));

  server.putRole({ name: 'basic:viewer', description: '[grafana-rbac v2 {}]', permissions: held() });
  expect(await rehearsal.refused(viewer({}))).toContain('written by a newer cdktf-grafana-rbac');
  server.putRole({ name: 'basic:viewer', description: 'Tidied by hand', permissions: held() });
  expect(await rehearsal.refused(viewer({}))).toContain('The record of edits is gone');

  await rehearsal.deploy(viewer({ add, remove, adopt: true }));
  await rehearsal.deploy(viewer({}));
  expect(held()).toEqual(original);
});

test('an addition may have a scope that is unknown until apply', async () => {
  const { rehearsal, server, held } = await start();
  const estate: Declare = (grafana) => {
    const team = new Team(grafana, 'Team', { name: 'a' });
    new BasicRole(grafana, 'Viewer', { role: 'Viewer', add: [{ action: 'teams:read', scope: team.scope }] });
  };
  expect(await reviewOf((await rehearsal.synth(estate).plan()).path)).toMatchObject({ widening: true, losses: {} });
  await rehearsal.terraform.apply();
  expect(held()).toContain(`teams:read teams:id:${server.state().teams[0]!.id}`);
});

test.each(['add', 'remove'])('adopt records only what "%s" changed of the defaults', async (edit) => {
  const { rehearsal, server, held } = await start();
  const original = held();
  // Viewer has some of this role's permissions, and lacks others.
  const props = { [edit]: ['fixed:alerting:writer'] };
  await rehearsal.deploy(viewer(props));
  expect(held()).not.toEqual(original);
  server.putRole({ name: 'basic:viewer', description: '', permissions: held() });
  await rehearsal.deploy(viewer({ ...props, adopt: true }));
  await rehearsal.deploy(viewer({}));
  expect(held()).toEqual(original);
});
