import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { cli, scratchDirectory } from '../helpers';

let browser: Browser;

export function useChromium(): void {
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
}

/** Opens the report of an output directory, or of what flags name. The test fails if the page logs anything, or asks for anything but itself. */
export async function openReport(source: string | string[], options: BrowserContextOptions = {}) {
  const file = join(scratchDirectory(), 'report.html');
  const { code, stderr } = await cli('report', ...[source].flat(), '--out', file);
  expect(code, stderr).toBe(0);
  const url = pathToFileURL(file).href;
  const page = await browser.newPage({ ...options, offline: true });
  const [requests, errors] = [new Set<string>(), [] as string[]];
  page.setDefaultTimeout(20_000);
  page.on('request', (request) => requests.add(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => errors.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect([errors, [...requests]]).toEqual([[], [url]]);
  });
  await page.goto(url);
  /** Loads the file anew, as somebody does who was sent the link. */
  const visit = async (hash: string) => {
    await page.goto('about:blank');
    await page.goto(url + hash);
  };
  return { page, file, visit };
}

export const textOf = async (locator: Locator) => (await locator.innerText()).replace(/\s+/g, ' ').trim();

export const sectionOf = (page: Page, title: string) =>
  page.locator('section', { has: page.getByRole('heading', { name: title, exact: true }) });

/** The row of a list that starts with this name. */
export const rowOf = (within: Locator, name: string) =>
  within.locator('.rows > li', { has: within.page().locator('> .name').getByText(name, { exact: true }) });

export const showsTitle = (page: Page, name: string) =>
  page.getByRole('heading', { level: 1, name, exact: true }).waitFor();

export const focused = (page: Page) => textOf(page.locator(':focus'));

export const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).first();

export const namesIn = (page: Page, title: string) => sectionOf(page, title).locator('.name').allTextContents();
