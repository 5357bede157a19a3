import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mixedEstate } from '../audit-estate';
import { synthesized } from '../helpers';
import { connectedStandIn } from '../sources/live/servers';
import { twoInstances } from './estates';
import { link, openReport, sectionOf, showsTitle, textOf, useChromium } from './page';

useChromium();

test('the first screen shows the findings of the other instances, on a phone too', async () => {
  const { page, visit } = await openReport(twoInstances(), { viewport: { width: 360, height: 700 } });
  const elsewhere = sectionOf(page, 'Open findings in other instances');
  expect(await textOf(elsewhere)).toMatch(/test\/grafana 2 critical 1 high/);
  expect((await elsewhere.boundingBox())!.y).toBeLessThan(400);
  expect(await textOf(page.locator('.tiles a').first())).toBe('0 open findings here');
  expect(await page.locator('#instance option').allTextContents()).toEqual([
    'prod/grafana',
    'test/grafana (2 critical)',
  ]);
  await visit('#findings');
  await link(page, 'test/grafana').click();
  await page.getByText('make-server-admin').waitFor();
  expect(await elsewhere.count()).toBe(0);
});

test('search and links find what only another instance has', async () => {
  const { page, visit } = await openReport(twoInstances());
  await page.getByRole('searchbox').fill('helpdesk');
  expect(await page.getByRole('status').textContent()).toMatch(/^0 results in prod\/grafana, and \d+ in 1 other/);
  await link(page, 'test/grafana').click();
  await link(page, 'team helpdesk').waitFor();

  await visit('#principal?id=team:helpdesk');
  await showsTitle(page, 'Not in prod/grafana');
  await link(page, 'test/grafana').click();
  await showsTitle(page, 'Team helpdesk');
});

test('a live report says when it was read, and a report of the code is the same on any day', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2031-03-04T05:06:07Z') });
  onTestFinished(() => void vi.useRealTimers());
  await connectedStandIn();
  const live = await openReport('--live');
  expect(await textOf(live.page.getByRole('banner'))).toContain('Read from the server on 2031-03-04 05:06 UTC');

  const directory = synthesized(mixedEstate);
  const first = await openReport(directory);
  expect(await textOf(first.page.getByRole('banner'))).not.toContain('Read from');
  vi.setSystemTime(new Date('2032-01-01'));
  expect(readFileSync((await openReport(directory)).file, 'utf8')).toBe(readFileSync(first.file, 'utf8'));
});
