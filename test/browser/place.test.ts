import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { mixedEstate } from '../audit-estate';
import { synthesized } from '../helpers';
import { crowdedFolder } from './estates';
import { focused, link, namesIn, openReport, rowOf, sectionOf, showsTitle, useChromium } from './page';

useChromium();

const scrolled = (page: Page) => page.evaluate<number>('Math.round(scrollY)');
const openRows = (page: Page) => page.locator('li:has(> details[open]) > .name').allTextContents();

async function farDownAList() {
  const report = await openReport(synthesized(crowdedFolder));
  await report.visit('#resource?id=folders:uid:shared');
  const holders = sectionOf(report.page, 'Who can');
  await holders.getByRole('button', { name: /^Show 200 more/ }).click();
  const row = rowOf(holders, 'team t120');
  await row.locator('summary').click();
  await row.locator('.diagram').first().scrollIntoViewIfNeeded();
  const position = await scrolled(report.page);
  expect(position).toBeGreaterThan(3000);
  return { ...report, row, position };
}

test('Back and a reload return to the same row, still open', async () => {
  const { page, row, position } = await farDownAList();
  const isAsLeft = async () => {
    await showsTitle(page, 'Folder Shared');
    await expect.poll(() => scrolled(page), { timeout: 20_000 }).toBe(position);
    expect(await openRows(page)).toEqual(['team t120']);
    expect(await namesIn(page, 'Who can')).toHaveLength(225);
  };
  await row.getByRole('link', { name: 'team t120' }).click();
  await showsTitle(page, 'Team t120');
  expect(await scrolled(page)).toBe(0);
  await page.goBack();
  await isAsLeft();
  expect(await focused(page)).toBe('team t120');
  await page.reload();
  await isAsLeft();
});

test('a shared link opens at the row that its sender opened', async () => {
  const { page, row, visit } = await farDownAList();
  await visit(new URL(page.url()).hash);
  expect(await openRows(page)).toEqual(['team t120']);
  const { y } = (await row.boundingBox())!;
  expect([y > 90, y < 300]).toEqual([true, true]);
});

test('what was closed stays closed, and opening is no step in the history', async () => {
  const { page } = await openReport(synthesized(mixedEstate));
  await link(page, 'team pay').click();
  await showsTitle(page, 'Team pay');
  expect(await openRows(page)).toEqual(['Payments']);
  await rowOf(sectionOf(page, 'Folders'), 'Payments').locator('summary').click();
  await page.reload();
  await showsTitle(page, 'Team pay');
  expect(await openRows(page)).toEqual([]);
  await page.goBack();
  await showsTitle(page, 'Access in prod/grafana');
});

test('Escape in the search box goes back to where the search began', async () => {
  const { page, position, visit } = await farDownAList();
  await page.keyboard.press('/');
  await page.keyboard.type('t29');
  await showsTitle(page, 'Search for “t29”');
  await page.keyboard.press('Escape');
  await showsTitle(page, 'Folder Shared');
  await expect.poll(() => scrolled(page), { timeout: 20_000 }).toBe(position);
  expect([await openRows(page), await page.getByRole('searchbox').inputValue()]).toEqual([['team t120'], '']);

  // A search that was sent as a link has nothing before it, and Back would leave the report.
  await visit('#search?q=t29');
  await page.getByRole('searchbox').press('Escape');
  await showsTitle(page, 'Access in prod/grafana');
});
