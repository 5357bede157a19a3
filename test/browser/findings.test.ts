import { CustomRole, DataSource, Folder, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { manyTeams } from '../audit-estate';
import { synthesized } from '../helpers';
import { connectedStandIn } from '../sources/live/servers';
import { openReport, rowOf, sectionOf, showsTitle, textOf, useChromium } from './page';

useChromium();

test('a finding about folders links to each of them, and each shows it', async () => {
  const { page } = await openReport(synthesized(manyTeams(40)));
  const findings = sectionOf(page, 'Findings');
  await findings.locator('summary', { hasText: 'private-folder-open-to-alerting' }).click();
  const row = rowOf(findings, 'basic role Viewer');
  await row.getByRole('button', { name: 'Show 34 more' }).click();
  expect(await row.getByRole('link', { name: /^folder Area/ }).count()).toBe(40);
  await row.getByRole('link', { name: 'folder Area 39' }).click();
  await showsTitle(page, 'Folder Area 39');
  expect(await textOf(findings)).toContain('private-folder-open-to-alerting 2 findings');
});

test('a resource has the findings that reach it through a role, and no others', async () => {
  const { page, visit } = await openReport(
    synthesized((grafana) => {
      const top = new Folder(grafana, 'Top', { uid: 'top', title: 'Top' });
      new Folder(grafana, 'Below', { uid: 'below', title: 'Below', parent: top });
      new Folder(grafana, 'Beside', { uid: 'beside', title: 'Beside' });
      DataSource.fromUid(grafana, 'mimir');
      new CustomRole(grafana, 'Role', {
        name: 'custom:risky',
        permissions: [
          { action: 'folders:delete', scope: top.scope },
          { action: 'datasources:query', scope: '*' },
          { action: 'alert.instances:read' },
          { action: 'users:create' },
        ],
      }).assignTo(Team.fromName(grafana, 'ops'));
    }),
  );
  const rulesOn = async (id: string) => {
    await visit(`#resource?id=${id}`);
    return sectionOf(page, 'Findings').locator('strong').allTextContents();
  };
  expect(await rulesOn('folders:uid:top')).toEqual(['delete-folders', 'see-all-alerts']);
  expect(await rulesOn('folders:uid:below')).toEqual(['delete-folders', 'see-all-alerts']);
  expect(await rulesOn('folders:uid:beside')).toEqual(['see-all-alerts']);
  expect(await rulesOn('datasources:uid:mimir')).toEqual(['any-scope', 'query-all-data-sources']);
  await page.locator('summary', { hasText: 'query-all-data-sources' }).click();
  await sectionOf(page, 'Findings').getByRole('link', { name: 'every data source' }).waitFor();
});

test("a dashboard has the findings about its folder's dashboards, and says that it is public", async () => {
  const server = await connectedStandIn();
  server.addFolder({ uid: 'top', title: 'Top' });
  server.addDashboard({ uid: 'status', title: 'Status', folder: 'top', public: true });
  server.addServiceAccount({
    name: 'ci',
    role: 'None',
    permissions: ['dashboards.permissions:write folders:uid:top', 'folders:delete folders:uid:top'],
  });
  const { page, visit } = await openReport(['--live', '--all-dashboards']);
  await visit('#resource?id=dashboards:uid:status');
  expect(await sectionOf(page, 'Findings').locator('strong').allTextContents()).toEqual([
    'change-resource-permissions',
    'public-dashboard',
  ]);
});
