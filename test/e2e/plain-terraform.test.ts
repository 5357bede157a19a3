import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { attributesIn } from '../../scripts/provider-attributes';
import { cli, reviewOf, scratchFile } from '../helpers';
import { withoutRows } from '../sources/terraform/attributes';
import { role, ROLE_VERSION, start } from './hcl';
import { run, startStandIn } from './terraform';
import { TOOL } from './tools';

// Reviews of, and questions about, plans that this library did not write: HCL, with modules.

test('values unknown until apply are named through modules, for_each and nested blocks', async () => {
  const { write, review } = await start();
  write(
    `variable "team" {}
     variable "name" {}
     resource "grafana_folder" "this" { title = var.name }
     resource "grafana_folder_permission" "this" {
       folder_uid = grafana_folder.this.uid
       permissions {
         team_id    = var.team
         permission = "View"
       }
     }
     resource "grafana_service_account" "this" {
       name = "\${var.name}-ci"
       role = "None"
     }
     output "account" { value = grafana_service_account.this.id }`,
    'area',
  );
  const { gains, losses, entries } = await review(`
    resource "grafana_team" "each" {
      for_each = toset(["red", "blue"])
      name     = each.key
    }
    module "area" {
      source = "./area"
      name   = "Cards"
      team   = grafana_team.each["red"].id
    }
    ${role('one')}
    resource "grafana_role_assignment_item" "each" {
      for_each = toset(["blue"])
      role_uid = grafana_role.one.uid
      team_id  = grafana_team.each[each.key].id
    }
    resource "grafana_role_assignment_item" "account" {
      role_uid           = grafana_role.one.uid
      service_account_id = module.area.account
    }`);
  expect(losses).toEqual({});
  expect(Object.keys(gains).sort()).toEqual(['service-account:Cards-ci', 'team:blue', 'team:red']);
  expect(gains['team:blue']).toEqual(['reports:create']);
  expect(gains['service-account:Cards-ci']).toEqual(['reports:create']);
  expect(entries.find(({ principals }: any) => principals[0] === 'team:red').through).toEqual(['View on folder Cards']);
});

test('a list that is unknown as a whole loses nobody, and counts as widening', async () => {
  const { server, terraform, review } = await start();
  const old = server.addTeam({ name: 'old' });
  const assignment = (teams: string) => `${role('one')}
    resource "grafana_role_assignment" "one" {
      role_uid = grafana_role.one.uid
      teams    = ${teams}
    }`;
  await review(assignment(`["${old}"]`));
  await terraform.apply();
  const result = await review(
    `resource "grafana_team" "new" { name = "new" }\n${assignment(`["${old}", grafana_team.new.id]`)}`,
  );
  expect(result).toMatchObject({
    widening: true,
    changes: [{ guessed: true }],
    notes: [{ text: expect.stringContaining('teams will be known in full only at apply') }, expect.anything()],
  });
  expect([result.gains, result.losses]).toEqual([{ 'team:new': ['reports:create'] }, {}]);
});

test('a deferred read of a basic role is not read as the loss of everything', async () => {
  const { review } = await start();
  const result = await review(`
    resource "grafana_team" "new" { name = "new" }
    data "grafana_role" "viewer" {
      name       = "basic:viewer"
      depends_on = [grafana_team.new]
    }
    import {
      to = grafana_role.viewer
      id = "basic_viewer"
    }
    resource "grafana_role" "viewer" {
      uid    = "basic_viewer"
      name   = "basic:viewer"
      global = true
      ${ROLE_VERSION}
      dynamic "permissions" {
        for_each = data.grafana_role.viewer.permissions
        content {
          action = permissions.value.action
          scope  = permissions.value.scope
        }
      }
    }`);
  expect(result.losses).toEqual({});
  expect(result.widening).toBe(true);
});

test('a replaced role whose list is not written again loses its holders, as on the server', async () => {
  const { server, terraform, review } = await start();
  const team = server.addTeam({ name: 'a' });
  const hcl = `${role('one', 'uid = "one"\npermissions { action = "reports:create" }')}
    data "grafana_team" "a" { name = "a" }
    resource "grafana_role_assignment" "one" {
      role_uid = grafana_role.one.uid
      teams    = ["${team}"]
    }`;
  await review(hcl);
  await terraform.apply();
  expect((await review(hcl, '-replace=grafana_role.one')).losses).toEqual({ 'team:a': ['reports:create'] });
});

test('sensitive values are in no format, and a token is named', async () => {
  const { terraform, write } = await start();
  write(`
    variable "secret" {
      default   = "hush-hush"
      sensitive = true
    }
    resource "grafana_service_account" "a" {
      name = var.secret
      role = "Admin"
    }
    ${role('one', 'permissions {\naction = "folders:read"\nscope = "folders:uid:${var.secret}"\n}')}
    resource "grafana_team" "a" { name = "a" }
    resource "grafana_role_assignment_item" "a" {
      role_uid = grafana_role.one.uid
      team_id  = grafana_team.a.id
    }
    resource "grafana_service_account_token" "a" {
      name               = "t"
      service_account_id = grafana_service_account.a.id
    }`);
  const { path, json } = await terraform.plan();
  expect(JSON.stringify(json.resource_changes)).toContain('hush-hush');
  for (const format of ['text', 'markdown', 'json']) {
    const { stdout, stderr } = await cli('review', path, '--format', format);
    expect(stdout + stderr).not.toContain('hush');
    expect(stdout).toContain('sensitive value');
    expect(stdout).toContain('grafana_service_account_token.a');
  }
  expect((await reviewOf(path)).gains['team:a']).toHaveLength(1);
});

test('a sensitive basic role that changes is a gain', async () => {
  const { terraform, review } = await start();
  const hcl = (level: string) => `
    variable "role" {
      default   = "${level}"
      sensitive = true
    }
    resource "grafana_service_account" "ci" {
      name = "ci"
      role = var.role
    }`;
  await review(hcl('Viewer'));
  await terraform.apply();
  expect((await review(hcl('Admin'))).gains['service-account:ci']).toContain('serviceaccounts:write serviceaccounts:*');
});

test('instances are followed through each.value, and a computed key is called a guess', async () => {
  const { review } = await start();
  const estate = (forEach: string, team: string) => `${role('one')}
    resource "grafana_team" "each" {
      for_each = toset(["pay", "pay-admins"])
      name     = each.key
    }
    resource "grafana_role_assignment_item" "each" {
      for_each = ${forEach}
      role_uid = grafana_role.one.uid
      team_id  = ${team}
    }`;
  expect((await review(estate('grafana_team.each', 'each.value.id'))).gains).toEqual({
    'team:pay': ['reports:create'],
    'team:pay-admins': ['reports:create'],
  });
  const { notes, widening } = await review(estate('toset(["pay"])', 'grafana_team.each["${each.key}-admins"].id'));
  expect([widening, notes]).toEqual([
    true,
    [expect.objectContaining({ text: expect.stringContaining('its own key') })],
  ]);
});

test('a grant that moves to another provider configuration is a gain there', async () => {
  const { server, terraform, review } = await start();
  const other = await startStandIn();
  for (const each of [server, other]) each.addFolder({ uid: 'f', title: 'F' });
  const hcl = (alias: string) => `
    provider "grafana" { alias = "staging" }
    provider "grafana" {
      alias = "prod"
      url   = "${other.url}"
      auth  = "${other.token}"
    }
    resource "grafana_folder_permission_item" "${alias}" {
      provider   = grafana.${alias}
      folder_uid = "f"
      role       = "Viewer"
      permission = "Admin"
    }`;
  await review(hcl('staging'));
  await terraform.apply();
  expect((await review(hcl('prod'))).gains['basic:Viewer']).toContain('folders.permissions:write folders:uid:f');
});

test('a deferred lookup of a team is not read as its loss', async () => {
  const { server, terraform, review } = await start();
  server.addTeam({ name: 'sre' });
  const hcl = (input: number) => `${role('one')}
    resource "terraform_data" "first" { input = ${input} }
    data "grafana_team" "sre" {
      name       = "sre"
      depends_on = [terraform_data.first]
    }
    resource "grafana_role_assignment_item" "sre" {
      role_uid = grafana_role.one.uid
      team_id  = data.grafana_team.sre.id
    }`;
  await review(hcl(1));
  await terraform.apply();
  expect((await review(hcl(2))).losses).toEqual({});
});

test("the review knows every attribute that the provider's schema has", async () => {
  const { terraform, write } = await start();
  write('');
  await terraform.succeed('validate');
  const { stdout } = await run(TOOL, ['providers', 'schema', '-json'], terraform.directory);
  const attributes = attributesIn(stdout);
  expect(attributes.get('grafana_role')).toContain('permissions.action');
  expect(withoutRows(attributes)).toEqual([]);
});

test('a plan, a shown state and a pulled state answer who-can as the server then does', async () => {
  const { server, terraform, write } = await start();
  write(
    `variable "team" {}
     variable "name" {}
     resource "grafana_folder" "this" {
       uid   = var.name
       title = var.name
     }
     resource "grafana_folder_permission" "this" {
       folder_uid = grafana_folder.this.uid
       permissions {
         team_id    = var.team
         permission = "Edit"
       }
     }`,
    'area',
  );
  write(`
    resource "grafana_team" "each" {
      for_each = toset(["red", "blue"])
      name     = each.key
    }
    module "red" {
      source = "./area"
      name   = "red"
      team   = grafana_team.each["red"].id
    }
    resource "grafana_folder" "open" {
      uid   = "open"
      title = "Open"
    }
    ${role('reader', 'permissions {\n action = "dashboards:read"\n scope = "folders:uid:red"\n }')}
    resource "grafana_role_assignment" "reader" {
      role_uid = grafana_role.reader.uid
      teams    = [grafana_team.each["blue"].id]
    }`);
  const { path } = await terraform.plan();
  await terraform.succeed('apply', '-input=false', 'tfplan');
  const shown = scratchFile((await terraform.succeed('show', '-json')).stdout);
  vi.stubEnv('GRAFANA_URL', server.url);
  vi.stubEnv('GRAFANA_AUTH', server.token);
  onTestFinished(() => void vi.unstubAllEnvs());
  const state = join(terraform.directory, 'terraform.tfstate');
  for (const source of [['--dir', path], ['--dir', shown], ['--dir', state], ['--live']]) {
    const who = async (...question: string[]) => {
      const { stdout, stderr } = await cli('who-can', ...question, ...source, '--format', 'json');
      expect(stdout, stderr).not.toBe('');
      const keys: string[] = JSON.parse(stdout).instances[0].principals.map(({ principal }: any) => principal);
      return keys.filter((key) => /^(team|basic):/.test(key));
    };
    expect(await who('view-dashboards', 'red'), source.join(' ')).toEqual(['basic:Admin', 'team:blue', 'team:red']);
    expect(await who('edit-dashboards', 'red'), source.join(' ')).toEqual(['basic:Admin', 'team:red']);
    expect(await who('edit-dashboards', 'Open'), source.join(' ')).toEqual(['basic:Admin', 'basic:Editor']);
  }
});
