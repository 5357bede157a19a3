import { expect, test } from 'vitest';
import { cli, linesOf } from '../helpers';
import { role, ROLE_VERSION, start } from './hcl';

// Plain HCL that a review could misread, or pass although the apply fails. What the server then holds is the measure.

test('a guess names every folder that it may be, and never one wrong one', async () => {
  const { server, terraform, review } = await start();
  const result = await review(`
    resource "grafana_team" "t" { name = "platform" }
    resource "grafana_folder" "f" {
      for_each = toset(["platform", "hr"])
      title    = each.key
    }
    locals { grants = { "platform/hr" = grafana_folder.f["hr"].uid } }
    resource "grafana_folder_permission_item" "g" {
      for_each   = local.grants
      team       = grafana_team.t.id
      folder_uid = each.value
      permission = "Edit"
    }`);
  expect(linesOf(result).filter((line) => line.includes('team platform'))).toEqual([
    expect.stringContaining('gets Edit on folder ‹platform or hr›'),
  ]);
  await terraform.apply();
  const { uid } = server.state().folders.find(({ title }) => title === 'hr')!;
  expect(server.grantsOn({ folder: uid })['team:platform']).toBe('Edit');
});

test('a guess does not give every team every role', async () => {
  const { review } = await start();
  const result = await review(`
    locals {
      roles = {
        look = { action = "dashboards:read", team = "red" }
        edit = { action = "dashboards:write", team = "blue" }
      }
    }
    resource "grafana_team" "t" {
      for_each = toset(["red", "blue"])
      name     = each.key
    }
    resource "grafana_role" "r" {
      for_each = local.roles
      name     = "custom:\${each.key}"
      uid      = each.key
      ${ROLE_VERSION}
      permissions {
        action = each.value.action
        scope  = "folders:*"
      }
    }
    resource "grafana_role_assignment" "a" {
      for_each = local.roles
      role_uid = grafana_role.r[each.key].uid
      teams    = [grafana_team.t[each.value.team].id]
    }`);
  expect(linesOf(result)).toEqual([
    expect.stringContaining('team ‹blue or red› gets role custom:edit: can now edit dashboards in every folder'),
    expect.stringContaining('team ‹blue or red› gets role custom:look: can now '),
  ]);
});

test('a misspelt action stops every gate, and the apply does fail', async () => {
  const { terraform, write } = await start();
  write(role('rules', 'permissions {\n action = "alert.rule:read"\n scope = "folders:*"\n }'));
  const { path } = await terraform.plan();
  const { code, stdout } = await cli('review', path, '--grafana', '13.0', '--fail-on', 'critical');
  expect([code, stdout]).toEqual([1, expect.stringMatching(/^The apply will fail[^]*Did you mean "alert.rules:read"/)]);
  // Without the version it may be an action of another release.
  expect(await cli('review', path, '--fail-on', 'high')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('The apply may fail on grafana_role.rules'),
  });
  expect((await terraform.run(['apply', 'tfplan'])).code).toBe(1);
});

test('a list in another organization than its folder and team is said to fail, and does', async () => {
  const hcl = (orgId: string) => `
    resource "grafana_team" "t" {
      org_id = 2
      name   = "red"
    }
    resource "grafana_folder" "f" {
      org_id = 2
      title  = "Red"
    }
    resource "grafana_folder_permission" "p" {
      ${orgId}
      folder_uid = grafana_folder.f.uid
      permissions {
        team_id    = grafana_team.t.id
        permission = "View"
      }
    }`;
  const deploy = async (orgId: string) => {
    const { server, terraform, review } = await start({ adminEmail: 'admin@localhost' });
    server.addOrganization('Second');
    terraform.env.GRAFANA_AUTH = server.basicAuth;
    const { refused } = await review(hcl(orgId));
    return { refused, ...(await terraform.run(['apply', 'tfplan'])) };
  };
  const text = expect.stringContaining('it is in organization 1, and its folder and team are in 2');
  expect(await deploy('')).toMatchObject({
    refused: [{ text }],
    code: 1,
    output: expect.stringContaining('with grafana_folder_permission.p'),
  });
  expect(await deploy('org_id = 2')).toMatchObject({ refused: [], code: 0 });
});

test('a first token is a gain, and its rotation is none', async () => {
  const { review, putInState } = await start();
  const hcl = `
    resource "grafana_service_account" "ci" {
      name = "ci"
      role = "Viewer"
    }
    resource "grafana_service_account_rotating_token" "ci" {
      name_prefix                   = "ci"
      service_account_id            = grafana_service_account.ci.id
      seconds_to_live               = 86400
      early_rotation_window_seconds = 3600
    }`;
  const first = await review(hcl);
  expect(first).toMatchObject({ severity: 'medium', unclear: [] });
  expect(linesOf(first).join('\n')).toContain('service account ci gets a first token');
  await putInState('grafana_service_account.ci', {
    id: '1:7',
    org_id: '1',
    name: 'ci',
    role: 'Viewer',
    is_disabled: false,
  });
  const token = { id: '1', name_prefix: 'ci', service_account_id: '1:7', seconds_to_live: 86400 };
  await putInState('grafana_service_account_rotating_token.ci', token);
  const rotation = await review(hcl, '-refresh=false', '-replace=grafana_service_account_rotating_token.ci');
  expect([rotation.changed, ...linesOf(rotation)]).toEqual([
    false,
    'service account ci gets a new token in place of an old one',
  ]);
});

test("a list on a data source's id is said to be made again in every apply, and is", async () => {
  const { terraform, review } = await start();
  const hcl = (attribute: string) => `
    resource "grafana_data_source" "d" {
      type = "loki"
      name = "Loki"
    }
    resource "grafana_data_source_permission" "p" {
      datasource_uid = grafana_data_source.d.${attribute}
      permissions {
        built_in_role = "Editor"
        permission    = "Query"
      }
    }`;
  const advice = expect.arrayContaining([expect.objectContaining({ text: expect.stringContaining('Write .uid') })]);
  expect((await review(hcl('id'))).notes).toEqual(advice);
  await terraform.succeed('apply', 'tfplan');
  expect(await review(hcl('id'))).toMatchObject({ changed: false, notes: advice });
  expect((await terraform.plan()).changes).toMatchObject([{ change: { actions: ['delete', 'create'] } }]);
  expect((await review(hcl('uid'))).notes).toEqual([]);
});

test('a dashboard gets default grants at the top level only when it is made anew', async () => {
  const { server, terraform, review } = await start();
  const hcl = (uid: string, folder = '') => `
    resource "grafana_folder" "f" { title = "Closed" }
    resource "grafana_folder_permission" "f" { folder_uid = grafana_folder.f.uid }
    resource "grafana_dashboard" "d" {
      ${folder && `folder = ${folder}`}
      config_json = jsonencode({ uid = "${uid}", title = "Pay" })
    }`;
  const deploy = async (code: string) => {
    const result = await review(code);
    await terraform.apply();
    return result;
  };
  await deploy(hcl('pay', 'grafana_folder.f.uid'));
  const moved = await deploy(hcl('pay'));
  expect([moved.widening, ...linesOf(moved)]).toEqual([
    false,
    expect.stringContaining('it gets no default grants there'),
  ]);
  expect(server.grantsOn({ dashboard: 'pay' })).not.toHaveProperty('basic:Viewer');

  await deploy(hcl('pay', 'grafana_folder.f.uid'));
  expect(Object.keys((await deploy(hcl('pay2'))).gains)).toEqual(['basic:Editor', 'basic:Viewer']);
  expect(server.grantsOn({ dashboard: 'pay2' })).toMatchObject({ 'basic:Viewer': 'View', 'basic:Editor': 'Edit' });
});

test('a contact point shows its new host, unless that comes from a sensitive variable', async () => {
  const { terraform, write, putInState } = await start();
  const attributes = {
    id: '1:pager',
    name: 'pager',
    org_id: '1',
    webhook: [{ uid: 'w', url: 'https://a.example.com/hush' }],
  };
  write('');
  await putInState('grafana_contact_point.p', attributes);
  const reviewWith = async (url: string, secret: string) => {
    write(`
      variable "secret" {
        sensitive = true
        default   = "${secret}"
      }
      resource "grafana_contact_point" "p" {
        name = "pager"
        webhook { url = ${url} }
      }`);
    const { path } = await terraform.plan('-refresh=false');
    expect((await cli('review', path, '--format', 'json')).stdout).not.toContain('hush');
    return (await cli('review', path, '--verbose')).stdout;
  };
  expect(await reviewWith('"https://b.example.net/${var.secret}"', 'hush2')).toMatch(
    /^High risk[^]*to b\.example\.net, instead of a\.example\.com/,
  );
  expect(await reviewWith('var.secret', 'https://hush.example.net/a')).toMatch(/^High risk[^]*another hidden host/);
  expect(await reviewWith('var.secret', 'https://a.example.com/hush2')).toMatch(
    /^Medium risk[^]*to a hidden host.*its webhook\.url changes/,
  );
});
