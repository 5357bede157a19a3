import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TerraformStack } from 'cdktf';
import { Access, FixedRole, GrafanaInstance, Team, type ShowOutput } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { overview } from '../../src/access/audit/overview';
import { CompanyStack } from '../../stacks/company-stack';
import { PRODUCTION, STAGING } from '../../stacks/environments';
import { cli, jsonOf, newInstance, scratchDirectory, synthesized } from '../helpers';

function company() {
  const { app } = newInstance({ url: 'https://unused.example.com' });
  app.node.tryRemoveChild('prod');
  const production = new CompanyStack(app, 'production', PRODUCTION);
  new CompanyStack(app, 'staging', STAGING);
  app.synth();
  return { directory: app.outdir, production };
}

describe('roles', () => {
  test('one role as JSON', async () => {
    const { code, stdout } = await cli('roles', 'fixed:datasources:explorer', '--format', 'json');
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toEqual({
      name: 'fixed:datasources:explorer',
      uid: expect.stringMatching(/^fixed_/),
      permissions: [{ action: 'datasources:explore', scope: '' }],
    });
  });

  test('the list follows the version', async () => {
    expect((await cli('roles', '--grafana', '9.0')).stdout).toContain('fixed:alerting:editor');
    expect((await cli('roles')).stdout).not.toContain('fixed:alerting:editor');
    expect((await cli('roles', 'Viewer', '--grafana', '9.0')).stdout).toMatch(
      /^basic:viewer .*\n(.*\n)* {2}orgs:read\n$/,
    );
  });
});

test('show reads from the Terraform the same access as the constructs declare', async () => {
  const { directory, production } = company();
  const { instances } = await jsonOf<ShowOutput>('show', directory);
  expect(instances.map(({ instance }: any) => instance)).toEqual(['production/grafana', 'staging/grafana']);
  // The example's sign-in is no construct, and gives groups their basic roles.
  const comparable = ({ principals, ...rest }: any) => ({
    ...rest,
    findings: undefined,
    principals: principals.filter(({ principal }: any) => !/^(group|sign-in):/.test(principal)),
  });
  const declared = JSON.parse(JSON.stringify(overview((Access.of(production.grafana) as any)._engine)));
  expect(comparable(instances[0])).toEqual(comparable(declared));
});

test('show joins the stacks of one server, and passes warnings on', async () => {
  const { app, grafana } = newInstance();
  new Team(grafana, 'Team', { name: 'a', members: ['m@example.com'] });
  const other = new GrafanaInstance(new TerraformStack(app, 'other'), 'grafana', {
    url: 'https://grafana.example.com',
    version: '13.0',
  });
  FixedRole.fromName(other, 'fixed:plugins:maintainer').assignTo(Team.fromName(other, 'a'));
  app.synth();
  expect((await cli('can', 'user:m@example.com', 'plugins:install', '--dir', app.outdir, '--stack', 'prod')).code).toBe(
    0,
  );
  expect((await cli('show', app.outdir)).stderr).toContain(
    'warning: other/grafana/FixedRole:fixed:plugins:maintainer: Risk install-plugins',
  );
});

test('can says why, and exits 1 unless every instance allows it', async () => {
  const ask = ['can', 'team:payments', 'alert.rules:write', 'folders:uid:cards', '--dir', company().directory];
  expect(await cli(...ask, '--stack', 'staging')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(
      'team payments > role custom:team-alerting:payments:team > alert.rules:write on folders:uid:payments, inherited by folder Cards',
    ),
  });
  const both = await cli(...ask);
  expect(both.code).toBe(1);
  expect(both.stdout).toContain('Not granted, as far as can be seen');
  expect(both.stdout).toContain('missing: alert.rules:write on folders:uid:cards');
  expect(JSON.parse((await cli(...ask, '--format', 'json')).stdout)).toMatchObject({
    allowed: false,
    instances: [{ allowed: false }, { allowed: true }],
  });
});

test('who-can lists each principal', async () => {
  const { stdout } = await cli(
    'who-can',
    'datasources:query',
    'datasources:uid:ledger',
    '--dir',
    company().directory,
    '--stack',
    'production',
    '--format',
    'json',
  );
  expect(JSON.parse(stdout).instances[0].principals.map(({ principal }: any) => principal)).toEqual([
    'basic:Admin',
    'group:idp-grafana-admins',
    'group:idp-payments',
    'service-account:payments-ci',
    'team:payments',
  ]);
});

test.each([
  [['roles', 'fixed:teams:reader'], 'Did you mean "fixed:teams:read"?'],
  [['roles', '--grafana', '8.0'], 'too old'],
  [['roles', '--format', 'yaml'], 'Allowed choices are text, json'],
  [['reveiw'], 'Did you mean review?'],
  [[], 'Usage: grafana-rbac'],
  [['show', 'no-such-directory'], 'Run "cdktf synth" first'],
  [['show', 'src'], "this is not cdktf's output"],
  [['show', 'DIR', '--stack', 'prodution'], 'Did you mean "production"?'],
  [['show', 'DIR', '--org', '9'], 'no organization 9'],
  [['can', 'payments', 'orgs:read', '--dir', 'DIR'], 'Write team:NAME'],
  [['can', 'team:paymnts', 'orgs:read', '--dir', 'DIR'], 'Did you mean "team:payments"?'],
  [['who-can', 'org:read', '--dir', 'DIR'], 'Did you mean "orgs:read"?'],
  [['report', 'DIR'], '--out'],
  [['report', 'DIR', '--out', 'package.json'], 'ends in .html or .csv'],
  [['report', 'DIR', '--out', 'no-such-directory/a.csv'], 'its directory does not exist'],
  [['report', 'DIR', '--out', 'no-such-directory/a.html'], 'its directory does not exist'],
])('%j exits 2, with a message and no result', async (args, message) => {
  const { code, stdout, stderr } = await cli(...args.map((arg) => (arg === 'DIR' ? company().directory : arg)));
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at |unexpected/);
});

test('output of a newer release, and a failed synthesis, are refused rather than misread', async () => {
  const directory = synthesized(() => {});
  const path = join(directory, 'stacks/prod/cdk.tf.json');
  writeFileSync(path, readFileSync(path, 'utf8').replace('"formatVersion": 1', '"formatVersion": 999'));
  expect((await cli('show', directory)).stderr).toContain('synthesized by a newer cdktf-grafana-rbac');
  expect(await cli('review', newInstance().app.outdir, scratchDirectory())).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the last synthesis failed'),
  });
});
