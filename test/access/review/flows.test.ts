import { CustomRole, DataSource, FixedRole, Folder, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { hostOf } from '../../../src/sources/terraform/syntax/url';
import { cli, linesOf } from '../../helpers';
import { outputsOf, reviewed, route, rule, wordsOf, type PullRequest } from './pull-requests';
import { raw } from './raw';

const redirected: PullRequest = (e, after) => e.hook('pager', `https://${after ? 'b.example.net' : 'a.example.com'}/x`);

test('a flow of data is a change of its own kind, with the old and the new host', async () => {
  expect(await reviewed(redirected)).toMatchObject({
    severity: 'high',
    harmless: [],
    changes: [
      {
        kind: 'data flow',
        text: 'contact point pager now sends its notifications to b.example.net, instead of a.example.com',
        to: ['b.example.net'],
        insteadOf: ['a.example.com'],
        findings: [{ rule: 'send-data-outside' }],
        address: 'grafana_contact_point.pager',
      },
    ],
  });
});

test('--accept passes a flow, and lists it', async () => {
  const args = ['review', ...outputsOf(redirected), '--fail-on', 'widening'];
  expect((await cli(...args, '--accept', 'grafana_contact_point.other')).code).toBe(1);
  expect(await cli(...args, '--accept', 'grafana_contact_point.pager')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/1 change is accepted[^]*accepted: grafana_contact_point.pager: .*b\.example\.net/),
  });
});

test("a recipient's name stays text in Markdown", async () => {
  const outputs = outputsOf((e, after) =>
    e.block('contact_point.c', { name: '@all', slack: [{ recipient: after ? '<img src=x> | @here' : 'ops' }] }),
  );
  const { stdout } = await cli('review', ...outputs, '--format', 'markdown');
  expect(stdout).toContain('`@all`');
  expect(stdout.replace(/`[^`]*`/g, '')).not.toMatch(/<img|@/);
});

test.each([
  ['https://user:secret@Host.example.com:8443/path?key=secret', 'host.example.com'],
  ['https://host.example.com?key=a@b', 'host.example.com'],
  ['db.example.com:5432', 'db.example.com'],
  ['http://[::1]:80/', '[::1]'],
  ['https://user:123/secret@host.example.com', undefined],
  ['https://good.example.com\\@evil.example.net', undefined],
  ['Server=db;Password=secret', undefined],
  ['secret', undefined],
  ['https://{{ .CommonLabels.host }}/x', undefined],
])('the host of %s', (url, host) => expect(hostOf(url)).toBe(host));

test('a new secret is said to have changed, and is no change in access', async () => {
  const review = await reviewed((e, after) => e.source({ secure_json_data_encoded: `{"password":"${after}"}` }));
  expect([review.changed, ...linesOf(review)]).toEqual([
    false,
    'data source Logs gets a new secret, which goes where the old one went: its secure_json_data_encoded changes',
  ]);
});

describe("a rule's labels, where the policies are not in the code", () => {
  const relabelled = (label: string) =>
    reviewed((e, after) => e.group('g', e.pay.folder, rule('r', { labels: { [label]: after ? 'b' : 'a' } })));

  test('are never "no change"', async () => {
    expect(await relabelled('tier')).toMatchObject({
      changed: true,
      widening: false,
      changes: [{ direction: 'unproven' }],
    });
  });

  test('are a gain where the label names an owner', async () => {
    expect(await relabelled('team')).toMatchObject({ widening: true, severity: 'medium' });
  });
});

test("a folder's new title sends its alerts down another route", async () => {
  const review = await reviewed((e, after) => {
    e.policy([{ contact_point: 'vendor', matcher: [{ label: 'grafana_folder', match: '=', value: 'Vendor' }] }]);
    e.group('g', new Folder(e.g, 'F', { uid: 'f', title: after ? 'Vendor' : 'Own', private: true }), rule('r'));
  });
  expect(linesOf(review)).toEqual([
    'alert rule r now sends its alerts to contact point vendor, instead of contact point fallback',
  ]);
});

test('destroying the policies resets them', async () => {
  const review = await reviewed((e, after) => after || e.policy([route('pay', 'pager')]));
  expect([review.widening, wordsOf(review)]).toEqual([
    true,
    expect.stringContaining("Grafana's default contact point"),
  ]);
});

test('a flow and a move are found in an organization that nothing else names', async () => {
  const review = await reviewed((e, after) => {
    e.block('contact_point.c', { org_id: 7, name: 'c', email: [{ addresses: [`${after}@example.com`] }] });
    e.block('dashboard.d', { org_id: 8, folder: after ? 'b' : 'a', config_json: '{"uid":"d"}' });
  });
  expect(wordsOf(review)).toMatch(/true@example\.com[^]*Dashboard d moves under folder b/);
});

describe('a dashboard that moves', () => {
  const into = (target: (e: Parameters<PullRequest>[0]) => Folder) =>
    reviewed((e, after) => e.board('d', [e.pay.folder, target(e)][Number(after)]));

  test("into a subfolder of the code's own may reach grants that were given by hand", async () => {
    const review = await into((e) => new Folder(e.g, 'F', { uid: 'f', title: 'F', parent: e.pay.folder }));
    expect(review).toMatchObject({ changed: true, widening: false, changes: [{ direction: 'unproven' }] });
  });

  test('into an open folder reaches Viewers and Editors', async () => {
    const review = await into((e) => new Folder(e.g, 'F', { uid: 'f', title: 'F' }));
    expect(review).toMatchObject({ widening: true, unclear: [] });
    expect(linesOf(review, 'widens')).toEqual([expect.stringContaining('Viewers and Editors gain this by default')]);
  });

  test("into somebody else's folder is not understood", async () => {
    expect(await into((e) => Folder.fromUid(e.g, 'f'))).toMatchObject({ severity: 'high', unclear: [{}] });
  });
});

test('a list that is closed unread is not "no change"', async () => {
  const review = await reviewed((e, after) => new ServiceAccount(e.g, 'It', { name: 'it', private: after }));
  expect(review).toMatchObject({
    changed: true,
    widening: false,
    changes: [{ kind: 'closed list', direction: 'narrows' }],
  });
});

test('a gain in the pull request that splits a stack is still a gain', async () => {
  const review = await reviewed((e, after) => {
    const members = ['ann@example.com', ...(after ? ['eve@example.com'] : [])];
    const g = after ? e.otherStack() : e.g;
    FixedRole.fromName(g, 'fixed:users:writer').assignTo(new Team(g, 'Hr', { name: 'hr', members }));
  });
  expect([review.severity, Object.keys(review.gains)]).toEqual(['critical', ['user:eve@example.com']]);
});

test('a token of an account whose role is not known ranks high', async () => {
  const review = await reviewed(
    (e, after) => after && e.block('service_account_token.t', { name: 't', service_account_id: '9' }),
  );
  expect([review.severity, ...linesOf(review)]).toEqual(['high', expect.stringContaining('#9 gets a first token')]);
});

test.each([
  ['Viewer', true],
  [undefined, false],
] as const)('leaving a team with a label rule, while %s may query', async (other, isStopped) => {
  const review = await reviewed(({ g }, after) => {
    const team = new Team(g, 'Vendors', { name: 'vendors', members: after ? [] : ['eve@example.com'] });
    DataSource.fromUid(g, 'loki', { private: true }).grant('Query', team, ...(other ? [other] : []));
    const rules = `{"${team.resource.getString('team_uid')}":["{a=\\"b\\"}"]}`;
    raw(g, 'grafana_data_source_config_lbac_rules.l', { datasource_uid: 'loki', rules });
  });
  expect(review.widening).toBe(isStopped);
  expect(wordsOf(review).includes('user eve@example.com has no team with a label rule')).toBe(isStopped);
});

test('a line for two roles keeps what each allows', async () => {
  const outputs = outputsOf(({ g, pay }, after) => {
    for (const [name, action] of Object.entries(after ? { a: 'dashboards:read', b: 'alert.rules:read' } : {}))
      new CustomRole(g, name, {
        name: `custom:${name}`,
        permissions: [{ action, scope: 'folders:uid:web' }],
      } as any).assignTo(pay.team);
  });
  expect((await cli('review', ...outputs)).stdout).toMatch(
    /gets roles custom:a and custom:b: can now .*dashboards in folder WEB; .*alert rules in folder WEB/,
  );
});
