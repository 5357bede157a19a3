/** @module-tag slow */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataSource, Team, type ShowOutput } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { run } from '../../examples';
import { cli, jsonOf, scratchDirectory, synthesized } from '../../helpers';
import { alter, connectedStandIn, TO_READ_ALL, useToken } from './servers';

const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000);
const RED = '{ team = "red" }';

async function shown() {
  const [{ findings, unseen }] = (await jsonOf<ShowOutput>('show', '--live')).instances;
  const lines = findings.map(({ rule, severity, holder, source }: any) => `${rule} ${severity}: ${holder}, ${source}`);
  return { lines: lines.filter((line: string) => !line.includes('stand-in-')).sort(), unseen: unseen.join('\n') };
}

test('an audit finds ways in, public dashboards, lasting tokens and idle admins, and prints no secret', async () => {
  const server = await connectedStandIn({ anonymousRole: 'Editor' });
  server.setSignInSettings('okta', {
    clientSecret: 'hush',
    roleAttributePath: "contains(groups[*], 'root') && 'Admin'",
  });
  server.addUser({ email: 'gone@example.com', role: 'Admin', lastSeenAt: daysAgo(91) });
  server.addUser({ email: 'here@example.com', role: 'Admin', lastSeenAt: daysAgo(89) });
  server.addUser({ email: 'reader@example.com', lastSeenAt: daysAgo(400) });
  server.addUser({ email: 'invited@example.com', role: 'Admin', lastSeenAt: daysAgo(3652 + 5) });
  server.addUser({ email: 'never@example.com', role: 'Admin', lastSeenAt: daysAgo(3652 + 200) });
  server.addServiceAccount({ name: 'old', role: 'Admin', token: { lastUsedAt: daysAgo(120) } });
  server.addServiceAccount({ name: 'tv' });
  server.addServiceAccount({ name: 'ci', role: 'Admin', token: { expiration: daysAgo(-7) } });
  server.addServiceAccount({
    name: 'lapsed',
    role: 'Admin',
    token: { expiration: daysAgo(1), lastUsedAt: daysAgo(200) },
  });
  server.addDashboard({ uid: 'status', title: 'Status', public: true });
  server.addDashboard({ uid: 'inner', title: 'Inner' });
  expect((await shown()).lines.filter((line: string) => !/^(public-access|reroute-alerts)/.test(line))).toEqual([
    'admin-by-sign-in medium: identity-provider group root, sign-in with okta',
    'anonymous-access high: anonymous visitor, basic role Editor',
    'public-dashboard medium: anonymous visitor, dashboard Status',
    'token-never-expires high: service account old, token token',
    'token-never-expires medium: service account tv, token token',
    'unused-privileged-account medium: service account old, basic role Admin',
    'unused-privileged-account medium: user gone@example.com, basic role Admin',
    'unused-privileged-account medium: user never@example.com, basic role Admin',
  ]);
  const out = join(scratchDirectory(), 'access.html');
  await cli('report', '--live', '--out', out);
  const everything = readFileSync(out, 'utf8') + (await cli('show', '--live')).stdout;
  expect(everything).toContain('public-dashboard: dashboard Status.');
  expect(everything).not.toMatch(/hush|stand-in-link/);
});

test('the page has a public dashboard also where nobody is anonymous', async () => {
  (await connectedStandIn()).addDashboard({ uid: 'status', title: 'Status', public: true });
  const out = join(scratchDirectory(), 'access.html');
  expect((await cli('report', '--live', '--out', out)).code).toBe(0);
  expect(readFileSync(out, 'utf8')).toContain('dashboard Status');
});

test('what the credentials may not read is said', async () => {
  const server = await connectedStandIn({ anonymousRole: 'Editor' });
  server.setSignInSettings('okta', { roleAttributePath: "'Admin'" });
  useToken(server, 'auditor', TO_READ_ALL);
  const { lines, unseen } = await shown();
  expect(lines).toContain('anonymous-access medium: anonymous visitor, basic role Viewer');
  for (const words of [
    'basic role at sign-in is not read',
    'taken to be Viewer here',
    'Public dashboards are listed only as far as',
  ])
    expect(unseen).toContain(words);
});

test.each([
  [undefined, 'Viewer', 1, 'anonymous visitor has basic role Viewer'],
  ['Viewer', 'Editor', 1, 'anonymous visitor has Editor instead of Viewer'],
  ['Viewer', undefined, 1, 'anonymous visitor lacks basic role Viewer'],
  ['Viewer', 'Viewer', 0, 'No drift'],
] as const)('drift, where the code says %s and the server %s', async (stated, actual, code, words) => {
  const server = await connectedStandIn({ anonymousRole: actual });
  server.setSignInSettings('okta', { roleAttributePath: "'Editor'" });
  const output = synthesized(() => undefined, { url: server.url, anonymousRole: stated });
  expect(await cli('drift', output)).toMatchObject({ code, stdout: expect.stringContaining(words) });
});

async function withFilteredLoki(props = {}) {
  const server = await connectedStandIn(props);
  for (const name of ['red', 'blue']) server.addTeam({ name });
  server.addDataSource({ uid: 'loki', name: 'Loki', type: 'loki' });
  server.setGrants({ dataSource: 'loki' }, { 'team:red': 'Query' });
  const setRules = (rules: Record<string, string[]>) => server.setLabelRules({ dataSource: 'loki', rules });
  setRules({ red: [RED] });
  return { server, setRules };
}

test('drift sees a label rule that is lifted or widened by hand, and says when it cannot see them', async () => {
  const { server, setRules } = await withFilteredLoki();
  const code = synthesized(
    (grafana) =>
      DataSource.fromUid(grafana, 'loki', { private: true }).grantFilteredQuery(Team.fromName(grafana, 'red'), {
        anyOf: [RED],
      }),
    { url: server.url },
  );
  expect((await cli('drift', code)).code).toBe(0);
  setRules({ red: [RED, '{ a = "b" }'] });
  expect(await cli('drift', code)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('also shows { a = "b" }'),
  });
  setRules({});
  expect(await cli('drift', code)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('team red has no label rule'),
  });
  await alter(server, ({ pathname }) => (pathname.includes('lbac') ? 404 : undefined));
  expect((await cli('drift', code)).stdout).toContain('does not show the label rules of data source Loki');
});

test('a label rule that names its team only by id is unread, and not absent', async () => {
  const { server } = await withFilteredLoki();
  const rules = [{ teamId: '1', rules: [RED] }];
  await alter(server, ({ pathname }) => (pathname.includes('lbac') ? { rules } : undefined));
  expect((await shown()).unseen).toContain('does not show the label rules of data source Loki');
});

test('import writes label rules and anonymous access, and leaves alone rules that it cannot write', async () => {
  const { server, setRules } = await withFilteredLoki({ anonymousRole: 'Viewer' });
  setRules({ red: [RED], blue: ['{ team = "blue" }'] });
  const { stdout } = await cli('import');
  expect(stdout.replace(/\s+/g, ' ')).toMatch(
    /anonymousRole: .Viewer.*grantFilteredQuery\(.*?\{ anyOf: \['\{ team = "blue" \}'\], withoutQuery: true/,
  );
  expect(await cli('drift', run(stdout))).toMatchObject({ code: 0 });
  server.setGrants({ dataSource: 'loki' }, { 'team:red': 'Edit' });
  const left = await cli('import');
  expect(left.stdout).not.toContain('grantFilteredQuery');
  expect(left.stderr).toContain('cannot write the label rules');
});

test('a save in a folder of Git Sync draws a caution', async () => {
  const server = await connectedStandIn();
  server.addFolder({ uid: 'git', title: 'Git', managedBy: 'repo' });
  server.addFolder({ uid: 'plain', title: 'Plain' });
  const can = (folder: string) => cli('can', 'basic:Editor', 'edit-dashboards', folder, '--live');
  expect(await can('git')).toMatchObject({ code: 0, stdout: expect.stringContaining('Git Sync manages the folder') });
  expect((await can('plain')).stdout).not.toContain('manages the folder');
});
