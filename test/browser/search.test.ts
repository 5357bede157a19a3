import { CustomRole, FixedRole, Folder, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { synthesized } from '../helpers';
import { focused, openReport, sectionOf, textOf, useChromium } from './page';

useChromium();

async function openSearch() {
  const report = await openReport(
    synthesized((grafana) => {
      const { scope } = new Folder(grafana, 'Credit', { uid: 'credit', title: 'Credit' });
      new Folder(grafana, 'Dev', { uid: 'dev', title: 'Dev' });
      const teams = ['devops', 'dev-ops', 'ops'].map((name) => Team.fromName(grafana, name));
      const role = (name: string, on: string, ...actions: string[]) =>
        new CustomRole(grafana, name, { name, permissions: actions.map((action) => ({ action, scope: on })) });
      role('f100', 'users:*', 'org.users:write');
      role('f10', 'global.users:*', 'users:write');
      role('f9', scope, 'folders:read', 'alert.rules:read');
      role('creator', scope, 'folders:read', 'alert.rules:read', 'alert.rules:create');
      role('half', scope, 'alert.rules:write');
      FixedRole.fromName(grafana, 'fixed:org.users:writer').assignTo(...teams);
      CustomRole.fromName(grafana, 'theirs').assignTo(...teams);
    }),
  );
  const roles = report.page.locator('section', { has: report.page.getByRole('heading', { name: /^Roles \(/ }) });
  const rolesFor = async (query: string) => {
    await report.page.getByRole('searchbox').fill(query);
    return (await roles.getByRole('link').allTextContents()).filter((name) => !name.startsWith('basic:'));
  };
  return { ...report, roles, rolesFor };
}

test('an action finds the roles that have that very action, and names those that may', async () => {
  const { page, rolesFor } = await openSearch();
  expect(await rolesFor('users:write')).toEqual(['f10']);
  expect(await textOf(page.locator('#content'))).not.toContain('Findings');
  expect(await textOf(sectionOf(page, 'Roles that may allow it'))).toContain('theirs');
  expect(await rolesFor('org.users:write')).toEqual(['f100', 'fixed:org.users:writer']);
  expect(await rolesFor('org.users:wr')).toEqual(['fixed:org.users:writer', 'f100']);
});

test('a right in words finds the roles that allow it, and says why', async () => {
  const { page, roles, rolesFor } = await openSearch();
  expect(await rolesFor('edit alert rules')).toEqual(['creator', 'half']);
  expect(await textOf(roles)).toContain('creator Can edit alert rules in a folder');
  expect(await textOf(page.locator('.lead'))).toContain('A grant can give a right too');
  expect(await rolesFor('read alert rules')).toEqual(['creator', 'f9']);
});

test('the closest name comes first, whatever its kind', async () => {
  const { page, visit } = await openSearch();
  for (const [query, first] of [
    ['team ops', 'team ops'],
    ['ops', 'team ops'],
    ['dev', 'Dev'],
  ] as const) {
    await page.getByRole('searchbox').fill(query);
    await page.keyboard.press('Enter');
    expect(await focused(page)).toBe(first);
  }
  await visit('#grid');
  await page.getByLabel('Add a principal').fill('team ops');
  expect(await page.getByRole('button', { name: /^Add/ }).allTextContents()).toEqual([
    '+ team ops',
    '+ team dev-ops',
    '+ team devops',
  ]);
});

test('roles are listed with their numbers in order', async () => {
  const { roles, visit } = await openSearch();
  await visit('#roles');
  expect(await roles.getByRole('link', { name: /^f\d/ }).allTextContents()).toEqual(['f9', 'f10', 'f100']);
});
