import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TerraformVariable } from 'cdktf';
import { CustomRole, FixedRole, Folder, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { csvLine } from '../../src/render/csv-text';
import { writeWholeFile } from '../../src/support/write-file';
import { mixedEstate } from '../audit-estate';
import { csvReport, parseCsv } from '../csv';
import { cli, scratchDirectory, synthesized } from '../helpers';
import { connectedStandIn } from '../sources/live/servers';

type Row = Record<string, string>;
const where = (rows: Row[], wanted: Row) =>
  rows.filter((row) => Object.entries(wanted).every(([column, value]) => row[column] === value));
const column = (rows: Row[], name: string) => rows.map((row) => row[name]);

describe('the CSV file', () => {
  test('spells out what a member inherits, and what a wildcard reaches', async () => {
    const { rows, text } = await csvReport(synthesized(mixedEstate));
    expect(text.split('\r\n')[0]).toBe(
      '\uFEFFinstance,principal,resource,scope,ability,status,through,permissions,note',
    );
    const ann = where(rows, { principal: 'user:ann@example.com', scope: 'folders:uid:cards' });
    expect(column(ann, 'ability')).toEqual([
      'view-dashboards',
      'edit-dashboards',
      'read-rules',
      'edit-rules',
      'see-alerts',
      'silence',
    ]);
    expect(ann[0]).toEqual({
      instance: 'prod/grafana (Grafana 13.0)',
      principal: 'user:ann@example.com',
      resource: 'folder Payments / Cards',
      scope: 'folders:uid:cards',
      ability: 'view-dashboards',
      status: 'held',
      through: 'team pay > Edit on folder Payments',
      permissions: 'dashboards:read on folder Payments',
      note: '',
    });
    expect(column(where(rows, { principal: 'basic:Editor', ability: 'silence' }), 'resource')).toEqual([
      'any other folder',
      'folder Lobby',
      'folder Payments',
      'folder Payments / Cards',
    ]);
    expect(where(rows, { principal: 'team:helpdesk', ability: 'change-users' })).toMatchObject([
      { resource: 'organization', status: 'held', through: 'role fixed:users:writer' },
    ]);
    const keys = rows.filter(({ ability }) => ability).map((row) => `${row.principal} ${row.resource} ${row.ability}`);
    expect(new Set(keys).size).toBe(keys.length);
  });

  test('says what is assumed, conditional, unknown and not seen', async () => {
    const { rows } = await csvReport(synthesized(mixedEstate));
    expect(where(rows, { principal: 'basic:Viewer', resource: 'data source mimir' })).toMatchObject([
      { ability: 'query', status: 'assumed', note: expect.stringContaining('default grants') },
    ]);
    expect(where(rows, { principal: 'team:finance', ability: 'read-rules' })).toMatchObject([
      {
        resource: 'folder Payments / Cards',
        status: 'conditional',
        permissions: 'folders:read on folder Cards | alert.rules:read on every folder',
        note: 'It holds for members, together with basic role Viewer or Editor.',
      },
    ]);
    // Ann is the team's only member, and her basic role is known to be None.
    expect(where(rows, { principal: 'team:pay', ability: 'provision-rules' })).toEqual([]);
    expect(where(rows, { principal: 'user:ann@example.com', ability: 'provision-rules' })).toEqual([]);
    expect(where(rows, { resource: 'folder Payments', status: 'unknown' })).toMatchObject([
      { principal: 'team:vendor', ability: 'any', through: 'role theirs' },
    ]);
    const unseen = where(rows, { status: 'not seen' });
    expect(unseen).toEqual(rows.slice(0, unseen.length));
    expect(unseen[0]!.note).toContain('This is what the code states');
    expect(where(unseen, { scope: 'folders:uid:cards' })[0]!.note).toContain('There may be grants');
    expect(where(unseen, { scope: 'folders:uid:payments' })).toEqual([]);
    expect(where(unseen, { principal: 'team:finance' })[0]!.note).toContain(
      'Not all members of team finance are known',
    );
    expect(column(where(rows, { principal: 'service-account:idle' }), 'status')).toEqual(['none']);
  });

  test('a folder whose uid is not known until apply may be any other', async () => {
    const { rows } = await csvReport(
      synthesized((grafana, stack) => {
        const { stringValue } = new TerraformVariable(stack, 'uid', { type: 'string' });
        Folder.fromUid(grafana, stringValue).grant('Edit', Team.fromName(grafana, 'a'));
        new Folder(grafana, 'Closed', { uid: 'closed', title: 'Closed', private: true });
      }),
    );
    expect(where(rows, { resource: 'folder Closed', status: 'not seen' })[0]!.note).toContain(
      'folder ‹var.uid› may turn out to be this one',
    );
  });

  test("a server's file has no rows for folders that cannot exist", async () => {
    const server = await connectedStandIn({ version: '13.0' });
    server.addFolder({ uid: 'f', title: 'F' });
    server.addUser({ email: 'editor@example.com', role: 'Editor' });
    const { rows } = await csvReport('--live');
    expect(where(rows, { principal: 'user:editor@example.com', ability: 'edit-dashboards' })).toMatchObject([
      { resource: 'folder F', status: 'held', through: expect.stringMatching(/^basic role Editor > Edit on folder F/) },
    ]);
    expect(where(rows, { resource: 'any other folder' })).toEqual([]);
  });

  test('a disabled account is listed, with no rights', async () => {
    const { rows } = await csvReport(
      synthesized((grafana) => {
        const account = new ServiceAccount(grafana, 'Off', { name: 'off', role: 'Editor', disabled: true });
        FixedRole.fromName(grafana, 'fixed:datasources:explorer').assignTo(account);
        CustomRole.fromName(grafana, 'theirs').assignTo(account);
      }),
    );
    expect(where(rows, { principal: 'service-account:off' })).toMatchObject([
      { status: 'none', note: 'It is disabled.' },
    ]);
  });

  test('no name can become a formula, a number or a date', async () => {
    const names = ['=1+1', '+1', '-2', '@SUM(A1)', '007', '1/2', 'Mar-1', '1E5', 'TRUE', 'a,"b"', 'Zürich 支付'];
    const { rows } = await csvReport(
      synthesized((grafana) =>
        names.forEach((name, index) => {
          const team = Team.fromName(grafana, name);
          new Folder(grafana, `F${index}`, { uid: `${index}e1`, title: name, private: true }).grant('View', team);
          new CustomRole(grafana, `R${index}`, {
            name,
            uid: `r${index}`,
            permissions: [{ action: 'datasources:explore' }],
          }).assignTo(team);
        }),
      ),
    );
    for (const name of names)
      expect(
        where(rows, { principal: `team:${name}`, resource: `folder ${name}`, ability: 'view-dashboards' }),
      ).toHaveLength(1);
    const cells = rows.flatMap((row) => Object.values(row));
    expect(cells.filter((cell) => names.includes(cell) || !/^([A-Za-z]|$)/.test(cell))).toEqual([]);
  });

  test.each([
    ['=cmd|x', "'=cmd|x"],
    [' -1/grafana', "' -1/grafana"],
    ['＝1', "'＝1"],
    ['folder a;=1+1', "folder a;'=1+1"],
    ['folder a;"@x', `folder a;'"@x`],
    ['a\r\n=1\t=2', 'a\\u000d\\u000a=1\\u0009=2'],
    ['x'.repeat(40_000), `${'x'.repeat(32_000)}… (cut)`],
  ])('cell %#', (text, expected) => {
    expect(parseCsv(csvLine([text, 'next']))).toEqual([[expected, 'next']]);
  });
});

test('a failure halfway leaves the old file, and no other', async () => {
  const directory = scratchDirectory();
  const file = join(directory, 'access.csv');
  writeFileSync(file, 'old');
  function* failing() {
    yield 'x'.repeat(100_000);
    throw new Error('halfway');
  }
  await expect(writeWholeFile(file, failing())).rejects.toThrow(/^halfway$/);
  expect([readdirSync(directory), readFileSync(file, 'utf8')]).toEqual([['access.csv'], 'old']);
});

test.each(['a.html', 'a.CSV'])(
  'the JSON of %s has the findings, with the open alerting of private folders',
  async (name) => {
    const file = join(scratchDirectory(), name);
    const { stdout } = await cli('report', synthesized(mixedEstate), '--out', file, '--format', 'json');
    expect(JSON.parse(stdout)).toEqual({
      file,
      instances: [
        {
          instance: 'prod/grafana (Grafana 13.0)',
          findings: expect.arrayContaining([
            {
              severity: 'medium',
              rule: 'private-folder-open-to-alerting',
              reason: expect.stringContaining(
                'Every Viewer reaches the alerts and history of 1 private folder: Payments',
              ),
              holder: 'basic role Viewer',
              source: 'basic role Viewer',
              permissions: ['alert.instances:read', 'annotations:read on annotations:type:organization'],
            },
            expect.objectContaining({ rule: 'make-server-admin', holder: 'team helpdesk' }),
          ]),
        },
      ],
    });
  },
);
