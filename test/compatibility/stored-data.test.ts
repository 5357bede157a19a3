import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Access, CustomRole, type ShowOutput } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { readEditRecord } from '../../src/model/edit-record';
import { cli, jsonOf, reviewOf, scratchDirectory, synth } from '../helpers';
import { synthesizeDeclarations } from './declarations';
import { synthesizeGrants } from './grant-declarations';
import { synthesizePeople } from './people-declarations';
import { synthesizeRecipe } from './alerting-recipe';

// The fixtures are what released versions wrote. Add new ones; never change or regenerate these.
const fixture = (name: string) => join(__dirname, 'fixtures', name);

function current() {
  const outdir = scratchDirectory();
  synthesizeDeclarations(outdir);
  return outdir;
}

test("addresses and derived uids, which users' state holds", async () => {
  const { resource } = JSON.parse(readFileSync(join(current(), 'stacks/fixed/cdk.tf.json'), 'utf8'));
  const lines = Object.entries<any>(resource).flatMap(([type, bodies]) =>
    Object.entries<any>(bodies).map(([name, body]) => {
      const keys = Object.keys(body.for_each ?? {}).map((key) => `["${key}"]`);
      return `${type}.${name}${keys.join('')}${type === 'grafana_role' ? `  uid ${body.uid}  name ${body.name}` : ''}\n`;
    }),
  );
  // The guards of label rules have no instance here, and so are in no state.
  await expect(lines.filter((line) => !/withoutQuery\w+\n/.test(line)).join('')).toMatchFileSnapshot(
    '__snapshots__/addresses.txt',
  );
});

test('synthesized output of manifest version 1 opens, and means what it meant', async () => {
  expect(
    (
      await cli(
        'can',
        'user:a@example.com',
        'dashboards:read',
        'folders:uid:cards',
        '--dir',
        fixture('output-1'),
        '--org',
        '1',
      )
    ).code,
  ).toBe(0);
  expect(await reviewOf(fixture('output-1'), current())).toMatchObject({ changed: false, notes: [] });
});

test('synthesized output of manifest version 2 opens, with its contact point and policy tree', async () => {
  const scope = 'receivers:uid:edf2ae442ac9cc5ae0ab925c4929fb2e8787a844';
  const ask = async (...question: string[]) => (await cli('who-can', ...question, '--dir', fixture('output-2'))).stdout;
  const ofContactPoint = await ask('alert.notifications.receivers.test:create', scope);
  expect(ofContactPoint).toContain('team payments');
  const tree = 'notifications.alerting.grafana.app/routingtrees';
  expect(await ask(`${tree}:update`, `${tree}:uid:payments`)).toContain(
    'default grants on policy tree payments are removed',
  );
  const { stdout } = await cli('show', fixture('output-2'), '--verbose');
  expect(stdout).toContain('contact point payments-production-critical-pagerduty');
});

test('output with grants on dashboards and accounts, and the earlier form of conditional imports, means what it meant', async () => {
  const outdir = scratchDirectory();
  synthesizeGrants(outdir);
  expect(await reviewOf(fixture('grants-2'), outdir)).toMatchObject({ changed: false, notes: [] });
  const shown = async (directory: string) => await jsonOf<ShowOutput>('show', directory);
  expect(await shown(outdir)).toEqual(await shown(fixture('grants-2')));
});

test('synthesized output of manifest version 3 opens, and its label rules keep their addresses', async () => {
  const outdir = scratchDirectory();
  synthesizePeople(outdir);
  const can = await cli('can', 'anonymous:visitor', 'orgs:read', '--dir', fixture('output-3'));
  expect(can.code).toBe(0);
  expect(await reviewOf(fixture('output-3'), outdir)).toMatchObject({ changed: false, notes: [] });
  const addresses = (directory: string) =>
    JSON.parse(readFileSync(join(directory, 'stacks/people/cdk.tf.json'), 'utf8')).import.map(({ to }: any) => to);
  expect(addresses(outdir)).toEqual(addresses(fixture('output-3')));
});

test('a pulled catalog of version 1 opens', () => {
  const { json } = synth(
    (grafana) => new CustomRole(grafana, 'Role', { name: 'a', from: ['plugins:acme-app:reader'] }),
    { catalog: fixture('catalog-1.json') },
  );
  expect(Object.values<any>(json.resource.grafana_role)[0].permissions).toEqual([
    { action: 'acme-app.things:read', scope: 'things:*' },
    { action: 'orgs:read' },
  ]);
});

test('a record of basic-role edits of version 1 opens', () => {
  expect(
    readEditRecord(
      'Viewer role [grafana-rbac v1 {"added":["teams:read teams:*"],"carried":[],"removed":["orgs:read"]}]',
    ),
  ).toEqual({
    added: [{ action: 'teams:read', scope: 'teams:*' }],
    removed: [{ action: 'orgs:read', scope: '' }],
  });
});

test('the alerting recipe of a release is no change, and its proof passes with the upgrade step', async () => {
  const outdir = scratchDirectory();
  const { folder, payments } = synthesizeRecipe(outdir);
  expect(await reviewOf(fixture('recipe-2'), outdir)).toMatchObject({ changed: false, notes: [] });
  const access = Access.of(folder);
  expect(access.checkIsolation(folder, [payments]).leaks.map(({ area }) => area)).toEqual(['history', 'history']);
  expect(access.checkIsolation(folder, [payments], { areas: ['rules', 'alerts'] }).isolated).toBe(true);
});
