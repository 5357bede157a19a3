import { statSync } from 'node:fs';
import { TerraformStack } from 'cdktf';
import { CustomRole, Folder, GrafanaInstance, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { abilitiesOf } from '../../src/access/abilities/resource-abilities';
import { resourceNamedBy } from '../../src/catalog/resource-kinds';
import { manyTeams, mixedEstate } from '../audit-estate';
import { csvReport } from '../csv';
import { newInstance, synthesized } from '../helpers';
import { focused, link, namesIn, openReport, rowOf, sectionOf, showsTitle, textOf, useChromium } from './page';

useChromium();

test('it opens on the findings, the open folders and who holds the most', async () => {
  const { page } = await openReport(synthesized(mixedEstate));
  const findings = sectionOf(page, 'Findings');
  expect(await textOf(findings)).toMatch(
    /^Findings critical make-server-admin .*Every Editor reaches the alerts, history and notifications of 1 private folder: Payments/,
  );
  await findings.locator('summary').first().click();
  await findings.getByRole('link', { name: 'team helpdesk' }).waitFor();
  expect(await namesIn(page, 'Open folders')).toEqual(['Lobby', 'Payments / Cards']);
  expect(await textOf(rowOf(sectionOf(page, 'Open folders'), 'Lobby'))).toContain('basic role Viewer View dashboards');
  expect((await namesIn(page, 'Who holds the most'))[0]).toBe('basic role Admin');
  expect(await textOf(rowOf(sectionOf(page, 'Who holds the most'), 'team pay'))).toContain('12 rights on 2 resources');
  expect(await namesIn(page, 'May be able to do anything')).toEqual(['team vendor']);

  await link(page, 'Change users').click();
  await showsTitle(page, 'Change users');
  expect(await namesIn(page, 'Who can')).toContain('team helpdesk');
});

test('a right is drawn from the principal to the folder, and each box leads to its page', async () => {
  const { page, visit } = await openReport(synthesized(mixedEstate));
  await visit('#principal?id=user:ann@example.com');
  const row = rowOf(sectionOf(page, 'Folders'), 'Payments / Cards');
  await row.locator('summary').click();
  expect(await textOf(row.locator('.diagram'))).toMatch(
    /^user ann@example.com through team pay holds Edit on folder Payments which gives .*dashboards:write.* on folder Payments which reaches folder Payments \/ Cards$/,
  );
  await row.getByRole('link', { name: 'team pay' }).click();
  await showsTitle(page, 'Team pay');
  expect(await textOf(sectionOf(page, 'Known members'))).toContain('user ann@example.com');
  await page.goBack();
  await showsTitle(page, 'User ann@example.com');

  await visit('#role?id=custom:opener');
  expect(await textOf(page.locator('main'))).toMatch(/Its holders can read folder Cards.*Who holds it team finance/);
});

test('what is assumed, conditional, unknown or not seen stands beside the answer', async () => {
  const { page, visit } = await openReport(synthesized(mixedEstate));
  await visit('#resource?id=folders:uid:cards');
  expect(await textOf(rowOf(sectionOf(page, 'Who can'), 'team finance'))).toContain(
    'For members, together with basic role Viewer or Editor: Read alert rules',
  );
  expect(await namesIn(page, 'May be able to do anything')).toEqual(['team vendor']);
  expect(await textOf(sectionOf(page, 'As members of a team or basic role'))).toMatch(
    /Not all members are known of .*team finance.* user ann@/,
  );
  expect(await textOf(page.getByRole('complementary'))).toContain(
    'There may be grants on folder Cards outside the code.',
  );

  await visit('#resource?id=datasources:uid:mimir');
  expect(await textOf(rowOf(sectionOf(page, 'Who can'), 'basic role Viewer'))).toContain('Assumed: Query it');
  await visit('#principal?id=team:vendor');
  expect(await textOf(page.locator('#content'))).toMatch(/may be able to do anything .* role theirs.* Not known/);
  await visit('#role?id=theirs');
  expect(await textOf(page.locator('#content'))).toContain('Its permissions are not known');
  expect(await textOf(page.getByRole('complementary'))).toContain('Others may have been given this role');
});

test('the grid has the rights of the CSV file, cell for cell', async () => {
  const directory = synthesized(mixedEstate);
  const { rows } = await csvReport(directory);
  const who = [...new Set(rows.map(({ principal }) => principal!).filter(Boolean))];
  const on = [...new Set(rows.map(({ scope }) => scope!).filter(Boolean))];
  const { page, visit } = await openReport(directory);
  await visit(`#grid?${new URLSearchParams([...who.map((id) => ['who', id]), ...on.map((id) => ['on', id])])}`);
  const shown = await page
    .locator('td')
    .evaluateAll((cells) =>
      cells.map((cell) => [...cell.querySelectorAll('.badge')].map((badge) => badge.textContent).sort()),
    );
  const expected = who.flatMap((principal) =>
    on.map((scope) =>
      abilitiesOf(resourceNamedBy(scope)!.kind)
        .filter(({ id }) =>
          rows.some((row) => row.principal === principal && row.scope === scope && row.ability === id),
        )
        .map(({ name }) => name)
        .sort(),
    ),
  );
  expect(shown).toEqual(expected);
  expect(expected.flat().length).toBeGreaterThan(50);
});

test('the grid is chosen by keyboard, and its address keeps the choice', async () => {
  const { page, visit } = await openReport(synthesized(mixedEstate));
  await visit('#grid?who=team:vendor&who=team:gone&on=folders:uid:payments');
  expect(await textOf(page.locator('.warning'))).toContain('team:gone');
  await page.getByLabel('Add a principal').focus();
  for (const name of ['team helpdesk', 'team pay']) {
    await page.keyboard.type(name);
    await page.keyboard.press('Enter');
    await page.getByRole('rowheader', { name }).waitFor();
  }
  await visit(new URL(page.url()).hash);
  const cells = await page.locator('td').allInnerTexts();
  expect(cells.map((text) => text.split(/\s+/).slice(0, 2).join(' '))).toEqual([
    'Not known',
    'Nothing seen',
    'View dashboards',
  ]);
  await page.getByRole('link', { name: 'Why: team helpdesk on folder Payments' }).click();
  await showsTitle(page, 'Team helpdesk on folder Payments');
  expect(await textOf(page.getByRole('complementary'))).toContain('may hold other roles');
  await page.goBack();
  await page.getByRole('button', { name: 'Remove folder Payments' }).press('Enter');
  await page.getByText('Add a principal and a resource.').waitFor();
});

test('it works by keyboard alone', async () => {
  const { page } = await openReport(synthesized(mixedEstate));
  const { keyboard } = page;
  await keyboard.press('Tab');
  expect(await focused(page)).toBe('Skip to the content');
  await keyboard.press('Enter');
  expect(await focused(page)).toBe('Access in prod/grafana');

  await keyboard.press('/');
  await keyboard.type('ANN');
  await keyboard.press('Enter');
  expect(await focused(page)).toBe('user ann@example.com');
  expect(await page.evaluate('getComputedStyle(document.activeElement).outlineStyle')).toBe('solid');
  await keyboard.press('Enter');
  await showsTitle(page, 'User ann@example.com');
  expect(await focused(page)).toBe('User ann@example.com');

  await page.goBack();
  await showsTitle(page, 'Search for “ANN”');
  await page.goBack();
  await showsTitle(page, 'Access in prod/grafana');
});

test('any name stays text, and survives in a link', async () => {
  const names = [
    '</script><img src=x onerror="document.title=1"><!--',
    'a&id=b#c?d%20e+f',
    '__proto__',
    'Zürich 支付 (🙂).',
  ];
  const { page, visit } = await openReport(
    synthesized((grafana) =>
      names.forEach((name, index) => {
        const team = Team.fromName(grafana, name);
        new Folder(grafana, `F${index}`, { uid: `f${index}`, title: name, private: true }).grant('View', team);
        new CustomRole(grafana, `R${index}`, { name, uid: `r${index}`, permissions: [] }).assignTo(team);
      }),
    ),
  );
  for (const name of names) {
    await visit('#principals');
    await visit((await link(page, `team ${name}`).getAttribute('href'))!);
    await showsTitle(page, `Team ${name}`);
    await visit((await link(page, `role ${name}`).getAttribute('href'))!);
    await showsTitle(page, `Role ${name}`);
    expect(await page.locator('img').count()).toBe(0);
  }
  await page.getByRole('searchbox').fill('zurich');
  await link(page, `team ${names[3]}`).waitFor();
});

test('a link names its instance, and one that leads nowhere says so', async () => {
  const { app, grafana, stack } = newInstance();
  mixedEstate(grafana, stack);
  const other = new GrafanaInstance(new TerraformStack(app, 'test'), 'grafana', {
    url: 'https://test.example.com',
    version: '13.0',
  });
  new Team(other, 'Pay', { name: 'pay' });
  app.synth();
  const { page, visit } = await openReport(app.outdir);
  await visit('#principal?id=team:pay&in=prod/grafana');
  await page.getByLabel('Instance').selectOption('test/grafana');
  await page.getByText('Nothing seen.').waitFor();
  expect(new URL(page.url()).hash).toBe('#principal?id=team:pay&in=test/grafana');
  for (const hash of [
    '#principal?id=team:pay&in=gone',
    '#principal?id=%E0%A4%A',
    '#constructor',
    '#right?who=team:pay',
  ]) {
    await visit(hash);
    await showsTitle(page, 'Not in this report');
  }
});

test.each([
  ['light', 'rgb(246, 247, 249)'],
  ['dark', 'rgb(17, 19, 24)'],
] as const)('it fits a phone, in a %s scheme', async (colorScheme, background) => {
  const { page, visit } = await openReport(synthesized(mixedEstate), {
    colorScheme,
    viewport: { width: 340, height: 700 },
  });
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe(background);
  for (const hash of [
    '',
    '#principal?id=basic:Admin',
    '#resource?id=folders:uid:cards',
    '#role?id=basic:admin',
    '#grid?on=folders:uid:cards',
  ]) {
    await visit(hash);
    expect(await page.title()).not.toContain('Not in this report');
    expect(await page.evaluate('document.documentElement.scrollWidth'), hash).toBe(340);
  }
});

test('with 1,000 teams each page stays small, and search reaches the rest', async () => {
  const { page, file, visit } = await openReport(synthesized(manyTeams(1000)));
  expect(statSync(file).size).toBeLessThan(2_500_000);
  for (const hash of ['', '#principals', '#resources', '#roles', '#grid', '#principal?id=team:sre']) {
    await visit(hash);
    expect(await page.locator('main *').count(), hash).toBeLessThan(1000);
  }
  await sectionOf(page, 'Folders').getByRole('button', { name: 'Show 200 more of 975' }).press('Enter');
  expect(await focused(page)).toMatch(/^Area 25 /);

  await page.getByRole('searchbox').fill('area 654');
  await link(page, 'Area 654').click();
  await showsTitle(page, 'Folder Area 654');
  expect(await namesIn(page, 'Who can')).toEqual([
    'basic role Admin',
    'team sre',
    'team t654',
    'basic role Editor',
    'basic role Viewer',
  ]);
  await page.getByRole('searchbox').fill('no such thing');
  expect(await page.getByRole('status').textContent()).toContain('It may still exist in Grafana');
});
