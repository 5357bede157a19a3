import { TerraformResource } from 'cdktf';
import { Dashboard, Folder, Organization, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { driftOf, reviewedDeploy, teamWithMember } from './questions';
import { CREATOR_GRANT, Rehearsal, type Declare } from './terraform';
import { unlistedTeam } from './tools';

const SLO = { dashboard: 'slo' };
const DEFAULTS = { 'basic:Editor': 'Edit', 'basic:Viewer': 'View' };

test('a grant is given, made the only one, made one of many again, and revoked, on the open-source edition', async () => {
  const rehearsal = await Rehearsal.start({ edition: 'oss' }, { edition: 'oss' });
  const { server } = rehearsal;
  const asMember = teamWithMember(server, 'sre');
  server.addTeam({ name: 'other' });
  server.addDashboard({ uid: 'slo', title: 'SLO' });
  const estate =
    (isPrivate?: boolean): Declare =>
    (grafana) =>
      void Dashboard.fromUid(grafana, 'slo', { folder: null, private: isPrivate }).grant(
        'View',
        Team.fromName(grafana, 'sre'),
      );
  const tries = async () => [
    await asMember('GET /api/dashboards/uid/slo'),
    await asMember('DELETE /api/dashboards/uid/slo'),
  ];
  expect(await tries()).toEqual([403, 403]);

  expect((await reviewedDeploy(rehearsal, estate())).lines).toEqual([
    expect.stringMatching(/^team sre gets View on dashboard slo/),
  ]);
  expect(await tries()).toEqual([200, 403]);
  expect((await driftOf(rehearsal)).code).toBe(0);
  server.setGrants(SLO, { ...server.grantsOn(SLO), 'team:other': 'Edit' });
  expect(await driftOf(rehearsal)).toMatchObject({
    code: 1,
    gains: { 'team:other': expect.arrayContaining(['dashboards:write dashboards:uid:slo']) },
  });

  const levels = new Set<string | undefined>();
  server.onRequest = () => void levels.add(server.grantsOn(SLO)['team:sre']);
  const closing = await reviewedDeploy(rehearsal, estate(true));
  expect([closing.gains, Object.keys(closing.losses).sort()]).toEqual([
    {},
    ['basic:Editor', 'basic:Viewer', `team:${unlistedTeam(server, 'other')}`],
  ]);
  expect(server.grantsOn(SLO)).toEqual({ 'team:sre': 'View' });
  expect((await driftOf(rehearsal)).code).toBe(0);

  const opening = await reviewedDeploy(rehearsal, estate(false));
  expect(Object.keys(opening.gains).sort()).toEqual(['basic:Editor', 'basic:Viewer']);
  expect(levels).toEqual(new Set(['View']));

  const revoking = await reviewedDeploy(rehearsal, (grafana) => {
    Dashboard.fromUid(grafana, 'slo', { folder: null });
    Team.fromName(grafana, 'sre');
  });
  expect(revoking.lines).toEqual(['team sre loses View on dashboard slo']);
  expect(server.grantsOn(SLO)).toEqual(DEFAULTS);
  expect(await tries()).toEqual([403, 403]);
});

test("the grants on the stack's own dashboard wait for it, and come back when it is replaced", async () => {
  const rehearsal = await Rehearsal.start();
  const { server, terraform } = rehearsal;
  server.addTeam({ name: 'sre' });
  const estate: Declare = (grafana, stack) => {
    const [folder, sre] = [
      new Folder(grafana, 'Ops', { uid: 'ops', title: 'Ops', private: true }),
      Team.fromName(grafana, 'sre'),
    ];
    for (const uid of ['slo', 'open']) {
      const own = new TerraformResource(stack, uid, {
        terraformResourceType: 'grafana_dashboard',
        provider: grafana.provider,
      });
      own.addOverride('folder', folder.securedUid);
      own.addOverride('config_json', JSON.stringify({ uid, title: uid }));
      Dashboard.fromUid(grafana, own.getStringAttribute('uid'), {
        folder,
        name: `The ${uid}`,
        private: uid === 'slo' || undefined,
      })
        .grant('Admin', sre)
        .acknowledge({ rule: 'change-resource-permissions', holder: sre, reason: 'Theirs.' });
    }
  };
  const expected = [{ 'team:sre': 'Admin' }, { ...CREATOR_GRANT, 'team:sre': 'Admin' }];
  const grants = () => [server.grantsOn(SLO), server.grantsOn({ dashboard: 'open' })];

  const first = await reviewedDeploy(rehearsal, estate);
  expect(first.lines.join('\n')).toMatch(/team sre gets Admin on dashboard The slo/);
  expect([first.severity ?? undefined, grants()]).toEqual([undefined, expected]);
  expect((await driftOf(rehearsal)).code).toBe(0);
  server.setGrants(SLO, { 'basic:Viewer': 'View' });
  const { gains, losses } = await driftOf(rehearsal);
  expect([Object.keys(gains), Object.keys(losses)]).toEqual([['basic:Viewer'], ['team:sre']]);
  await terraform.apply('-replace=grafana_dashboard.slo', '-replace=grafana_dashboard.open');
  expect(grants()).toEqual(expected);
  await terraform.succeed('destroy', '-input=false', '-auto-approve');
  expect(server.state()).toMatchObject({ dashboards: [], folders: [] });
});

test('a missing dashboard fails the plan unless it is optional, and dropping a private list empties it', async () => {
  const rehearsal = await Rehearsal.start();
  const { server, terraform } = rehearsal;
  terraform.env.GRAFANA_AUTH = server.basicAuth;
  const orgId = server.addOrganization('Second');
  server.addTeam({ name: 'sre', orgId });
  const estate =
    (optional: boolean): Declare =>
    (grafana) => {
      const second = Organization.fromId(grafana, orgId);
      Dashboard.fromUid(second, 'slo', optional ? { optional, private: true } : {}).grant(
        'Edit',
        Team.fromName(second, 'sre'),
      );
    };
  server.addDashboard({ uid: 'slo', title: 'In the first organization' });
  expect(await rehearsal.refused(estate(false))).toContain('data.grafana_dashboard.grafana_org2_uid_slo');

  const skipped = await rehearsal
    .synth(estate(true))
    .succeed('apply', '-auto-approve', '-var=grafana_rbac_missing=["grafana/org2/dashboard:slo"]');
  expect(skipped.output).toContain('Dashboard.fromUid("slo")');
  expect(rehearsal.writes).toEqual([]);

  server.addDashboard({ uid: 'slo', title: 'SLO', orgId });
  await terraform.apply();
  expect([server.grantsOn({ ...SLO, orgId }), server.grantsOn(SLO)]).toEqual([{ 'team:sre': 'Edit' }, DEFAULTS]);
  await rehearsal.deploy(() => {});
  expect(server.grantsOn({ ...SLO, orgId })).toEqual({});
});

test('the provider cannot plan a dashboard in schema v2 where Grafana does not serve it, as preflight says', async () => {
  const rehearsal = await Rehearsal.start({ version: '12.3' });
  rehearsal.server.addDashboard({ uid: 'v2', title: 'V2', schemaV2: true });
  expect(await rehearsal.refused((grafana) => Dashboard.fromUid(grafana, 'v2'))).toContain('406');
});
