import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { synthesizeRecipe } from '../compatibility/alerting-recipe';
import { synthesizeDeclarations } from '../compatibility/declarations';
import { synthesizeGrants } from '../compatibility/grant-declarations';
import { reviewOf, scratchDirectory } from '../helpers';
import { byHand, startStandIn, Terraform } from './terraform';
import { IS_OPENTOFU, testFrom } from './tools';
import { synthesizeShapes } from './upgraded-shapes';

/** A copy of what a release synthesized. OpenTofu refuses that release's conditional imports, which are no part of a state. */
function copyOfReleased(fixture: string, stack: string): string {
  const outdir = scratchDirectory();
  cpSync(fixture, outdir, { recursive: true });
  const file = join(outdir, 'stacks', stack, 'cdk.tf.json');
  const json = JSON.parse(readFileSync(file, 'utf8'));
  for (const block of IS_OPENTOFU ? (json.import ?? []) : [])
    block.for_each &&= block.for_each.replace(/^\$\{(.*)\}$/, '${toset([for each in ($1) : tostring(each)])}');
  writeFileSync(file, JSON.stringify(json));
  return outdir;
}

testFrom('4.42.0')('what a released version deployed plans no change with this one', async () => {
  const server = await startStandIn({ adminEmail: 'admin@localhost' });
  server.addOrganization('Second');
  server.addUser({ email: 'a@example.com' });
  server.addTeam({ name: 'sre' });
  server.addServiceAccount({ name: 'Old CI' });
  server.addFolder({ uid: 'existing', title: 'Existing' });
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  server.addDataSource({ uid: 'ledger', name: 'Ledger DB' });
  server.putRole({ name: 'Hand made', permissions: ['orgs:read'] });

  const outdir = copyOfReleased(join(__dirname, '../compatibility/fixtures/output-1'), 'fixed');
  const terraform = new Terraform(join(outdir, 'stacks/fixed'), {
    GRAFANA_URL: server.url,
    GRAFANA_AUTH: server.basicAuth,
  });
  await terraform.apply();
  synthesizeDeclarations(outdir);
  await terraform.expectEmptyPlan();
});

testFrom('4.42.0')(
  'so do the shapes that have gained checks, imports and moves, with a team admin made by hand',
  async () => {
    const server = await startStandIn();
    const userId = server.addUser({ email: 'a@example.com' });
    server.addTeam({ name: 'sre', externalGroups: ['other'] });
    for (const uid of ['adopted', 'shared']) server.addFolder({ uid, title: uid });
    server.addDataSource({ uid: 'ledger', name: 'Ledger' });
    server.putRole({ name: 'custom:r', uid: 'r', permissions: ['orgs:read'] });

    const released = join(__dirname, 'fixtures/shapes-1');
    const outdir = copyOfReleased(released, 'shapes');
    const terraform = new Terraform(join(outdir, 'stacks/shapes'), {
      GRAFANA_URL: server.url,
      GRAFANA_AUTH: server.token,
    });
    await terraform.apply();
    const members = `/teams/${server.state().teams.find(({ name }) => name === 'pay')!.id}/members`;
    await byHand(server, 'POST', members, { userId });
    await byHand(server, 'PUT', `${members}/${userId}`, { permission: 4 });

    synthesizeShapes(outdir);
    await terraform.expectEmptyPlan();
    expect(await reviewOf(released, outdir)).toMatchObject({ changed: false, notes: [] });
    expect(await reviewOf((await terraform.plan()).path)).toMatchObject({ changed: false });
  },
);

testFrom('4.42.0')('so do grants on dashboards and accounts, while an optional user is skipped', async () => {
  const server = await startStandIn();
  server.addUser({ email: 'here@example.com' });
  server.addServiceAccount({ name: 'bot' });
  for (const uid of ['open', 'maybe']) server.addDashboard({ uid, title: uid });

  const outdir = copyOfReleased(join(__dirname, '../compatibility/fixtures/grants-2'), 'grants');
  const terraform = new Terraform(join(outdir, 'stacks/grants'), {
    GRAFANA_URL: server.url,
    GRAFANA_AUTH: server.token,
    TF_VAR_grafana_rbac_missing: '["grafana/user:gone@example.com"]',
  });
  await terraform.apply();
  synthesizeGrants(outdir);
  await terraform.expectEmptyPlan();
});

testFrom('4.42.0')('so does a team that has its own alerting by confineAlerting: true', async () => {
  const server = await startStandIn();
  server.addTeam({ name: 'payments' });
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });

  const outdir = copyOfReleased(join(__dirname, '../compatibility/fixtures/recipe-2'), 'recipe');
  const terraform = new Terraform(join(outdir, 'stacks/recipe'), {
    GRAFANA_URL: server.url,
    GRAFANA_AUTH: server.token,
  });
  await terraform.apply();
  synthesizeRecipe(outdir);
  await terraform.expectEmptyPlan();
});
