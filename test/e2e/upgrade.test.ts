import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { synthesizeDeclarations } from '../compatibility/declarations';
import { scratchDirectory } from '../helpers';
import { startStandIn, Terraform } from './terraform';

test('what a released version deployed plans no change with this one', async () => {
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
