import { TerraformVariable } from 'cdktf';
import { ServiceAccount } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { cli, synthesized } from '../helpers';

test("a service account's role that is unknown until apply is taken for Admin, the highest that it can be", async () => {
  const canCreateTeams = async (role: (variable: TerraformVariable) => string) => {
    const directory = synthesized((grafana, stack) => {
      const account = new ServiceAccount(grafana, 'Account', { name: 'ci' });
      account.resource.addOverride('role', role(new TerraformVariable(stack, 'role', { type: 'string' })));
    });
    const { stdout } = await cli('can', 'service-account:ci', 'teams:create', '--dir', directory, '--format', 'json');
    return stdout;
  };
  expect(await canCreateTeams(({ stringValue }) => stringValue)).toContain('"allowed": true');
  expect(await canCreateTeams(() => 'Editor')).toContain('"allowed": false');
});
