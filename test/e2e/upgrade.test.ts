import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { synthesizeDeclarations } from '../compatibility/declarations';
import { reviewOf, scratchDirectory } from '../helpers';
import { byHand, startStandIn, Terraform } from './terraform';
import { IS_OPENTOFU, testFrom } from './tools';
import { synthesizeShapes } from './upgraded-shapes';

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

  const outdir = scratchDirectory();
  cpSync(join(__dirname, '../compatibility/fixtures/output-1'), outdir, { recursive: true });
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

    const [released, outdir] = [join(__dirname, 'fixtures/shapes-1'), scratchDirectory()];
    cpSync(released, outdir, { recursive: true });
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
