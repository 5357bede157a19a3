import { FixedRole, Folder, Team, User } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { mixedEstate } from '../audit-estate';
import { synthesized } from '../helpers';
import { crowdedFolder } from './estates';
import { link, namesIn, openReport, sectionOf, showsTitle, textOf, useChromium } from './page';

useChromium();

test("a member's page has the rights outside folders that come through a team", async () => {
  const { page, visit } = await openReport(
    synthesized((grafana) => {
      const members = [User.fromEmail(grafana, 'ann@example.com', { basicRole: 'None' })];
      FixedRole.fromName(grafana, 'fixed:reports:writer').assignTo(new Team(grafana, 'Bi', { name: 'bi', members }));
    }),
  );
  await visit('#principal?id=user:ann@example.com');
  expect(await textOf(sectionOf(page, 'Other rights'))).toMatch(
    /role fixed:reports:writer through team bi .*edit.* report/,
  );
  expect(await textOf(page.locator('#content'))).not.toContain('Nothing seen.');
  await link(page, 'role fixed:reports:writer').click();
  await showsTitle(page, 'Role fixed:reports:writer');
});

test('the strongest holders come first, and an ability narrows them', async () => {
  const { page, visit } = await openReport(synthesized(crowdedFolder));
  await visit('#resource?id=folders:uid:shared');
  expect((await namesIn(page, 'Who can')).slice(0, 3)).toEqual(['basic role Admin', 'team t153', 'team t293']);
  await page.getByLabel('Ability').focus();
  await page.getByLabel('Ability').selectOption('Edit dashboards');
  await sectionOf(page, 'Who can edit dashboards').waitFor();
  expect(await page.locator(':focus').getAttribute('id')).toBe('ability');
  await visit(new URL(page.url()).hash);
  expect(await namesIn(page, 'Who can edit dashboards')).toEqual(['basic role Admin', 'team t153', 'team t293']);
  await visit('#resource?id=folders:uid:shared&can=fly');
  await showsTitle(page, 'Not in this report');
});

test('a filter keeps those who may have the ability, after those who do', async () => {
  const { page, visit } = await openReport(synthesized(mixedEstate));
  await visit('#resource?id=folders:uid:cards&can=read-rules');
  expect((await namesIn(page, 'Who can read alert rules')).at(-1)).toBe('team finance');
  expect(await namesIn(page, 'May be able to do anything')).toEqual(['team vendor']);
  expect(await namesIn(page, 'As members of a team or basic role')).toEqual(['user ann@example.com']);
});

test('the grid opens empty, and each side can be cleared', async () => {
  const { page, visit } = await openReport(
    synthesized((grafana) =>
      new Folder(grafana, 'F', { uid: 'f', title: 'F' }).grant('View', Team.fromName(grafana, 'ops')),
    ),
  );
  const chosen = () => page.getByRole('button', { name: /^Remove/ }).allTextContents();
  await visit('#grid');
  expect(await chosen()).toEqual([]);
  await visit('#grid?on=folders:uid:f');
  expect(await chosen()).toContain('team ops ×');
  await page.getByRole('button', { name: 'Clear the principals' }).click();
  await page.getByText('Add a principal and a resource.').waitFor();
  expect(await chosen()).toEqual(['folder F ×']);
});
