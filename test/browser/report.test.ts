import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AlertingFolderRole, CustomRole, DataSource, FixedRole, Folder, Team } from 'cdktf-grafana-rbac';
import { chromium, type Browser, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { cli, scratchDirectory, synthesized, type Declare } from '../helpers';

const HOSTILE = '</script><img src=x onerror="document.title=1"><!--';
let browser: Browser;

beforeAll(async () => {
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error('These tests need Chromium on the PATH, or its path in CHROMIUM.');
  browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update'],
  });
});
afterAll(() => browser?.close());

const estate =
  (size: number): Declare =>
  (grafana) => {
    for (let index = 0; index < size; index++) {
      const name = `t${String(index).padStart(4, '0')}`;
      const folder = new Folder(grafana, `Folder${index}`, { uid: name, title: `Area ${index}`, private: true });
      new AlertingFolderRole(grafana, `Role${index}`, { folder, access: 'silence' }).assignTo(
        Team.fromName(grafana, name),
      );
    }
    new Folder(grafana, 'Inner', { uid: 'inner', title: 'Inner', parent: Folder.fromUid(grafana, 't0000') });
    FixedRole.fromName(grafana, 'fixed:users:writer').assignTo(Team.fromName(grafana, HOSTILE));
  };

async function open(declare: Declare, colorScheme: 'light' | 'dark' = 'light') {
  const file = join(scratchDirectory(), 'report.html');
  expect((await cli('report', synthesized(declare), '--out', file)).code).toBe(0);
  const page = await browser.newPage({ colorScheme, offline: true });
  const [requests, errors]: [string[], string[]] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => errors.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect([errors, requests]).toEqual([[], [pathToFileURL(file).href]]);
  });
  await page.goto(pathToFileURL(file).href);
  return { page, file };
}

const cell = (page: Page, label: string) => page.locator(`td button[aria-label^="${label}:"]`);
const rows = (page: Page) => page.locator('tbody th').allTextContents();

test('a cell shows what is allowed, and why', async () => {
  const { page } = await open(estate(2));
  const marks = (label: string) => cell(page, label).textContent();
  expect(
    await Promise.all(
      ['team t0000: Area 0', 'team t0000: Area 1', 'basic role Editor: Area 0', 'basic role Admin: Area 1'].map(marks),
    ),
  ).toEqual(['RS', '·', 'S', 'VDRWPSA']);
  await cell(page, 'team t0000: Area 0 / Inner').click();
  const reason = await page.locator('#reason').innerText();
  expect(reason).toContain('Inherited from Area 0');
  expect(reason).toContain('role custom:alerting:t0000:silence > alert.silences:create on folders:uid:t0000');
  expect(reason).toContain('not managed by the code');
});

test("a data source's default grants, and roles of unknown permissions, show among the capabilities", async () => {
  const { page } = await open((grafana) => {
    DataSource.fromUid(grafana, 'mimir');
    CustomRole.fromName(grafana, 'theirs').assignTo(Team.fromName(grafana, 'a'));
  });
  await page.getByLabel('Capabilities').check();
  const marks = ['basic role Viewer', 'basic role None', 'team a'].map((row) =>
    cell(page, `${row}: Query data sources`).textContent(),
  );
  expect(await Promise.all(marks)).toEqual(['some', '·', '?']);
});

test('it works by keyboard alone, and names stay text', async () => {
  const { page } = await open(estate(2));
  const { keyboard } = page;
  await keyboard.press('/');
  await keyboard.type('img');
  expect(await rows(page)).toEqual([`team ${HOSTILE}`]);
  await keyboard.press('Tab');
  await keyboard.press('ArrowRight');
  await keyboard.press('Tab');
  expect(await page.locator('#reason h2').textContent()).toBe(`team ${HOSTILE}: Change users`);
  expect(await page.locator('#reason').innerText()).toContain(
    'role fixed:users:writer > users.password:write on global.users:*',
  );

  await keyboard.press('/');
  await keyboard.press('Control+A');
  await keyboard.press('Backspace');
  for (const key of ['Tab', 'Tab', 'ArrowDown', 'ArrowRight']) await keyboard.press(key);
  expect(await page.locator('#reason h2').textContent()).toBe('basic role Editor: Use Explore');
  for (const key of ['Shift+Tab', 'ArrowRight']) await keyboard.press(key);
  expect(await page.locator('tbody tr').first().innerText()).toMatch(/critical\s+make-server-admin/);
  expect([await page.title(), await page.locator('img').count()]).toEqual(['Grafana access report', 0]);
});

test.each([
  ['light', 'rgb(246, 247, 249)'],
  ['dark', 'rgb(17, 19, 24)'],
] as const)('it follows a %s scheme', async (scheme, background) => {
  const { page } = await open(estate(1), scheme);
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe(background);
});

test('with 1,000 teams it draws one page, and search reaches the rest', async () => {
  const { page, file } = await open(estate(1000));
  expect(readFileSync(file).length).toBeLessThan(2_000_000);
  expect(await page.locator('td').count()).toBe(50 * 20);
  await page.getByRole('button', { name: 'Next principals' }).press('Enter');
  expect(await page.getByRole('status').textContent()).toBe('51–100 of 1006 principals, 1–20 of 1001 folders');

  await page.getByRole('searchbox').fill('t0987');
  expect(await page.locator('thead th').allTextContents()).toEqual(['Principal', 'Area 987']);
  await page.getByRole('searchbox').fill('area 654');
  expect(await rows(page)).toEqual(['basic role Admin', 'basic role Editor', 'team t0654']);
  await page.getByRole('searchbox').fill('no such thing');
  expect(await page.getByRole('status').textContent()).toBe('Nothing matches the search.');
});
