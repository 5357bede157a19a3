import { CustomRole, Folder, Team } from 'cdktf-grafana-rbac';
import { accessSnapshot } from 'cdktf-grafana-rbac/testing';
import { expect, test } from 'vitest';
import { tableLines } from '../../src/render/text-table';
import { manyTeams, mixedEstate } from '../audit-estate';
import { cli, newInstance, synthesized } from '../helpers';

const summaryOf = async (...args: Parameters<typeof synthesized>) => (await cli('show', synthesized(...args))).stdout;
const inOneLine = (text: string) => text.replace(/\s+/g, ' ');

test('the summary says who can do what in each folder, and what it cannot know', async () => {
  const text = inOneLine(await summaryOf(mixedEstate));
  for (const part of [
    '1 service account, 4 teams, 1 user, 3 folders.',
    'Every folder every Admin do everything every Editor see firing alerts, silence alerts every Viewer see firing alerts',
    'Payments team pay view and edit dashboards and alert rules; see firing alerts; silence alerts Payments /',
    'Payments / Cards those of the folder above do the same here team finance nothing by itself [1]',
    '[1] Together with basic role Viewer or Editor, also view alert rules.',
    'Not known: what the roles of team vendor allow.',
    'Not seen: other grants that reach folder Lobby and folder Payments / Cards.',
    'grafana-rbac show --verbose',
  ])
    expect(text).toContain(part);
  expect(text).toMatch(/\d+ open findings \(\d+ critical, .*\): make-server-admin/);
});

test('a large estate is cut to a screen, and the summary says by how much', async () => {
  const text = await summaryOf(manyTeams(60));
  const shown = text.match(/^ {2}Area \d+/gm)!.length;
  expect(text).toContain(`… and ${60 - shown} more folders, which the audit page lists.`);
  expect(text.split('\n').length).toBeLessThan(40);
});

test('many holders of one folder are counted, and no name reaches the terminal raw', async () => {
  const text = await summaryOf((grafana) => {
    const folder = new Folder(grafana, 'F', { uid: 'f', title: 'F\u202eG', private: true });
    for (let index = 0; index < 50; index++) folder.grant('View', Team.fromName(grafana, `t${index}`));
  });
  expect(text).toContain('F\\u202eG');
  expect(text).toContain('team t0, team t1, team t2 and 47 more');
});

test('what Grafana Cloud gives its Admin beyond the catalog is said', async () => {
  expect(await summaryOf(() => {}, { version: 'cloud' })).toContain('Grafana Cloud gives Admin more than is published');
});

test('the summary cuts the warnings too, and --verbose has them all', async () => {
  const directory = synthesized((grafana) => {
    for (let index = 0; index < 12; index++)
      new CustomRole(grafana, `R${index}`, {
        name: `custom:r${index}`,
        permissions: [{ action: 'alert.rules:read', scope: `folders:uid:f${index}` }],
      });
  });
  const all = (await cli('show', directory, '--verbose')).stderr.trimEnd().split('\n');
  expect((await cli('show', directory)).stderr.trimEnd().split('\n')).toEqual([
    ...all.slice(0, 10),
    `And ${all.length - 10} more warnings, which --verbose prints.`,
  ]);
});

test('--verbose lists what the snapshot holds', async () => {
  const { app, grafana, stack } = newInstance();
  mixedEstate(grafana, stack);
  app.synth();
  const { stdout } = await cli('show', app.outdir, '--verbose');
  expect(stdout).toContain('team pay\n  Edit on folder Payments\n');
  expect(stdout.replace('prod/grafana', 'organization 1')).toBe(accessSnapshot(grafana));
});

test('columns line up behind wide characters, and wrap at spaces', () => {
  expect(
    tableLines(
      [
        ['支付', 'a'],
        ['x', 'view and edit dashboards and rules'],
      ],
      [10],
      30,
    ),
  ).toEqual(['支付  a', 'x     view and edit dashboards', '      and rules']);
});
