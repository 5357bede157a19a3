import { DataSource, Team } from 'cdktf-grafana-rbac';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { expect, test } from 'vitest';
import { raw } from '../access/review/raw';
import { cli, linesOf, reviewOf } from '../helpers';
import { connectTo } from '../sources/live/servers';
import { Rehearsal, type Declare } from './terraform';

const selector = (name: string) => `{ namespace = "${name}" }`;
const APPLY = ['apply', '-input=false', '-auto-approve'];

/** A name that starts with "-" is `withoutQuery`. Team sre exists already. */
const filtered =
  (...names: string[]): Declare =>
  (grafana) => {
    const loki = DataSource.fromUid(grafana, 'loki', { private: true });
    for (const given of names) {
      const name = given.replace(/^-/, '');
      const team = name === 'sre' ? Team.fromName(grafana, name) : new Team(grafana, name, { name });
      loki.grantFilteredQuery(team, { anyOf: [selector(name)], withoutQuery: given !== name });
    }
  };

/** Fails the test if any request leaves a team with Query and without a rule. */
async function watched() {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  server.addTeam({ name: 'sre' });
  server.addDataSource({ uid: 'loki', name: 'Loki', type: 'loki' });
  server.onRequest = ({ method, path }) => {
    const { grants, labelRules = {} } = loki(server);
    const open = Object.keys(grants).filter((holder) => holder.startsWith('team:') && !labelRules[holder]);
    expect(open, `after ${method} ${path}`).toEqual([]);
  };
  return rehearsal;
}

const loki = (server: StandInGrafana) => server.state().dataSources[0]!;

test('teams get their rule before their Query, and lose it after, in two deploys', async () => {
  const rehearsal = await watched();
  const { server, terraform } = rehearsal;
  server.latencyMs = 10;
  const review = await reviewOf((await rehearsal.synth(filtered('pay', 'sre')).plan()).path);
  expect(review.unclear).toEqual([]);
  expect(linesOf(review)).toContain(`team pay has a label rule on data source Loki that shows ${selector('pay')}`);
  expect(review.severity).toBe('medium');
  await terraform.apply();
  expect(loki(server)).toMatchObject({
    grants: { 'team:pay': 'Query', 'team:sre': 'Query' },
    labelRules: { 'team:pay': [selector('pay')], 'team:sre': [selector('sre')] },
  });
  await rehearsal.deploy(filtered('pay', 'sre', 'web'));

  for (const left of [['pay', 'web'], []])
    expect(await rehearsal.refused(filtered(...left))).toContain('deploy_withoutQuery_before_dropping_a_team');
  await rehearsal.deploy(filtered('pay', '-sre', 'web'));
  const dropped = await reviewOf((await rehearsal.synth(filtered('pay', 'web')).plan()).path);
  expect(dropped).toMatchObject({ widening: true, severity: 'medium', unclear: [] });
  await terraform.apply();
  expect(Object.keys(loki(server).labelRules!)).toEqual(['team:pay', 'team:web']);

  await rehearsal.deploy(filtered('-pay', '-web'));
  await rehearsal.deploy(filtered());
  expect(loki(server)).toEqual({ uid: 'loki', name: 'Loki', grants: {} });
});

test('a failed apply gives no Query without a rule, and lets no rule go while its Query stays', async () => {
  const rehearsal = await watched();
  const { server } = rehearsal;
  await rehearsal.deploy(filtered('pay'));
  server.failNext({ status: 400, method: 'PUT', path: /lbac/ });
  await rehearsal.refused(filtered('pay', 'sre'), 'apply');
  expect(loki(server).grants).toEqual({ 'team:pay': 'Query' });
  await rehearsal.deploy(filtered('pay', 'sre'));

  server.failNext({ status: 400, method: 'POST', path: /access-control\/datasources/ });
  await rehearsal.refused(filtered('pay', '-sre'), 'apply');
  expect(loki(server).grants).toHaveProperty(['team:sre']);
  expect(await rehearsal.refused(filtered('pay'))).toContain('finish_the_withoutQuery_deploy_first');
  // With another team that is withoutQuery the guard is open, so the review has to stop it.
  const { path } = await rehearsal.synth(filtered('-pay')).plan();
  expect((await cli('review', path, '--fail-on', 'high')).code).toBe(1);
  await rehearsal.deploy(filtered('pay', 'sre'));
  expect((await rehearsal.terraform.run(['destroy', '-input=false', '-auto-approve'])).output).toContain(
    'prevent_destroy',
  );
});

test('a filtered team is renamed, any selector converges, and the whole data source can leave the code', async () => {
  const rehearsal = await watched();
  const anyOf = ['{app=~"a&b|<c>\\\\.é",env!="$ %"}', selector('pay')];
  const named =
    (name: string, renamedFrom?: string): Declare =>
    (grafana) =>
      DataSource.fromName(grafana, 'Loki', { private: true }).grantFilteredQuery(
        new Team(grafana, 'Team', { name, renamedFrom }),
        { anyOf },
      );
  await rehearsal.deploy(named('pay'));
  await rehearsal.deploy(named('payments', 'pay'));
  expect(loki(rehearsal.server).labelRules).toEqual({
    'team:payments': ['{ app =~ "a&b|<c>\\\\.é", env != "$ %" }', selector('pay')],
  });
  await rehearsal.synth(() => undefined).succeed(...APPLY);
  expect(loki(rehearsal.server)).toEqual({ uid: 'loki', name: 'Loki', grants: {} });
});

test('rules that were made by hand are imported, so that the plan shows what becomes of them', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  for (const name of ['sre', 'ops']) server.addTeam({ name });
  server.addDataSource({ uid: 'loki', name: 'Loki', type: 'loki' });
  server.setGrants({ dataSource: 'loki' }, { 'team:sre': 'Query' });
  server.setLabelRules({ dataSource: 'loki', rules: { sre: [selector('sre')] } });
  const { changes } = await rehearsal.synth(filtered('sre')).plan();
  expect(changes).toEqual([]);

  server.setLabelRules({ dataSource: 'loki', rules: { sre: [selector('old')], ops: [selector('ops')] } });
  const lines = linesOf(await reviewOf((await rehearsal.terraform.plan()).path), 'widens');
  expect(lines).toHaveLength(2);
  expect(lines.join()).toContain(`that shows ${selector('sre')}, instead of ${selector('old')}`);
  expect(lines.join()).toMatch(/team (ops|‹uid \S+›) has no label rule any more/);
});

test('a sign-in mapping is read from a plan without its secret, and drift sees an edit of it', async () => {
  const rehearsal = await Rehearsal.start();
  const signIn =
    (settings: object): Declare =>
    (grafana) =>
      raw(grafana, 'grafana_sso_settings.login', {
        provider_name: 'github',
        oauth2_settings: { client_id: 'id', client_secret: 'hush-hush', name: 'Login', ...settings },
      });
  const role_attribute_path = "contains(groups[*], '@acme/eng') && 'Editor' || 'Viewer'";
  await rehearsal.deploy(signIn({ role_attribute_path }));
  const reviewed = async (settings: object) => {
    const { path } = await rehearsal.synth(signIn(settings)).plan();
    expect((await cli('review', path, '--verbose')).stdout).not.toContain('hush');
    return reviewOf(path);
  };
  expect(await reviewed({ role_attribute_path, name: 'GitHub' })).toMatchObject({ changed: false, unclear: [] });
  const review = await reviewed({ role_attribute_path: "'GrafanaAdmin'", allow_assign_grafana_admin: true });
  expect(review).toMatchObject({ severity: 'critical', unclear: [] });
  expect(linesOf(review)).toContain('everybody who signs in with github becomes Grafana Admin (at the next sign-in)');

  rehearsal.synth(signIn({ role_attribute_path }));
  connectTo(rehearsal.server.url, rehearsal.server.token);
  expect((await cli('drift', rehearsal.outdir)).code).toBe(0);
  rehearsal.server.setSignInSettings('github', { roleAttributePath: "'Editor'" });
  const { code, stdout } = await cli('drift', rehearsal.outdir);
  expect([code, stdout]).toEqual([
    1,
    expect.stringContaining('everybody who signs in with github has Editor instead of Viewer'),
  ]);
});
