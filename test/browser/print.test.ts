import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { manyTeams } from '../audit-estate';
import { synthesized } from '../helpers';
import { crowdedFolder, twoInstances } from './estates';
import { namesIn, openReport, textOf, useChromium } from './page';

useChromium();

/** Leaves the page as the printer gets it, at the width of a sheet. */
async function asPrinted(page: Page): Promise<void> {
  await page.setViewportSize({ width: 700, height: 1000 });
  await page.emulateMedia({ media: 'print' });
  await page.evaluate('dispatchEvent(new Event("beforeprint"))');
}

test('a print has every row, and leaves the screen as it was', async () => {
  const { page, visit } = await openReport(synthesized(crowdedFolder));
  await visit('#resource?id=folders:uid:shared');
  await page.evaluate(
    'scrollTo(0, 400); addEventListener("beforeprint", () => (window.printed = document.body.innerText))',
  );
  await page.pdf();
  expect(new Set((await page.evaluate<string>('printed')).match(/^team t\d+$/gm)).size).toBe(300);
  expect([(await namesIn(page, 'Who can')).length, await page.evaluate('scrollY')]).toEqual([25, 400]);
});

test('a print is dark on white, names its instance, opens the findings and has no controls', async () => {
  const { page, visit } = await openReport(twoInstances(), { colorScheme: 'dark' });
  await visit('#findings?in=test/grafana');
  await asPrinted(page);
  expect(await textOf(page.getByRole('banner'))).toBe('Grafana access report test/grafana (Grafana 13.0)');
  expect(await textOf(page.locator('#content'))).toMatch(/make-server-admin .* team helpdesk Through role fixed:users/);
  expect(await page.evaluate('getComputedStyle(document.body).color')).toBe('rgb(27, 31, 39)');
  expect(await page.locator(':is(button, input, select):visible').count()).toBe(0);
});

test('a wide grid is printed in parts that fit the sheet', async () => {
  const { page, visit } = await openReport(synthesized(manyTeams(10)));
  await visit(`#grid?who=team:sre${Array.from({ length: 10 }, (_, index) => `&on=folders:uid:f${index}`).join('')}`);
  await asPrinted(page);
  expect([await page.locator('table').count(), await page.locator('td').count()]).toEqual([4, 10]);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(700);
});
