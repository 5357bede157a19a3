import {
  ContactPoint,
  CustomRole,
  Dashboard,
  DataSource,
  Folder,
  PolicyTree,
  ServiceAccount,
  Team,
} from 'cdktf-grafana-rbac';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cli, synthesized } from '../../helpers';
import { asAdmin } from '../../testing/stand-in/client';
import { Gateway, LASTING_FAULTS, PASSING_FAULTS, REFUSALS, type Fault } from './gateway';
import { connectedStandIn, connectTo } from './servers';

// Each command runs once in health, which tells its routes, and then once for each fault on each of them.

const DEFAULTS = { 'basic:Viewer': 'View', 'basic:Editor': 'Edit' };
const CODE = 'DIR';
const COMMANDS = [
  'drift DIR --all-dashboards',
  'preflight DIR',
  'import --all-dashboards',
  'pull',
  'remove-default-grants DIR',
  'remove-default-grants DIR --apply',
  'show --live --format json',
  'who-can edit dashboard:slo --live',
  'can team:sre edit contact-point:pager --live',
];

/** Where a refusal is an answer, and what the command then has to say. Any 404 counts on the first two. */
const ANSWERS: [route: RegExp, faults: RegExp, said: RegExp][] = [
  [/\/apis\//, /404/, /does not list its|that takes a server that lists them/],
  [/roles$/, /404/, /no role API/],
  [/access-control\/(receivers|routingtrees)/, /Grafana's 404/, /the server has no such API/],
  [/groups$/, /Grafana's 404/, /no team sync/],
  [/dashboards\/uid/, /Grafana's 404/, /(SLO|slo) is not in Grafana|"slo", which does not exist|no dashboard "slo"/],
  [/api\/users$/, /Grafana's/, /Who is a Grafana Admin is not read/],
  [/api\/user$/, /Grafana's/, /does not tell who the credentials are/],
  [/lbac/, /Grafana's/, /does not show the label rules/],
  [/sso-settings/, /Grafana's/, /at sign-in is not read/],
  [/admin\/settings|api\/org$/, /Grafana's/, /Anonymous access is on. Reading its role/],
  [/public-dashboards/, /Grafana's/, /does not list its public dashboards/],
  [/k6-app/, /Grafana's 403/, /folders of the k6 plugin/],
];

/** An estate with something of every kind, and drift in each. */
async function estate(auth: 'token' | 'basicAuth', command: string) {
  const words = command.split(' ');
  const server = await connectedStandIn({ adminEmail: 'admin@localhost', anonymousRole: 'Viewer' });
  server.setSignInSettings('okta', { roleAttributePath: "'Editor'" });
  server.addUser({ email: 'ann@example.com' });
  server.addTeam({ name: 'sre', members: ['ann@example.com'], externalGroups: ['ops'] });
  server.addServiceAccount({ name: 'ci' });
  server.setGrants({ serviceAccount: 'ci' }, { 'team:sre': 'Edit' });
  await asAdmin(server)('POST /folders', { uid: 'ops', title: 'Ops' });
  server.addFolder({ uid: 'inner', title: 'Inner', parent: 'ops' });
  server.addDashboard({ uid: 'slo', title: 'SLO', folder: 'inner' });
  server.addDashboard({ uid: 'home', title: 'Home', folder: 'inner', public: true });
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  server.setLabelRules({ dataSource: 'mimir', rules: { sre: ['{ a = "b" }'] } });
  server.addContactPoint({ name: 'pager' });
  server.addPolicyTree({ name: 'cards' });
  server.putRole({ name: 'reader', uid: 'reader', permissions: ['teams:read teams:*'] });
  server.setHolders({ role: 'reader', holders: ['team:sre'] });
  for (const each of [{ folder: 'inner' }, { dashboard: 'slo' }, { dashboard: 'home' }, { dataSource: 'mimir' }])
    server.setGrants(each, { 'team:sre': 'Edit' });

  // A hundred fixed roles would only make each run longer.
  const gateway = await Gateway.before(server, (route, body) =>
    /roles(\?|$)/.test(route) ? body.filter(({ name }) => !/^fixed:(?!(teams|folders):writer)/.test(name)) : body,
  );
  const code = synthesized(
    (grafana) => {
      const team = new Team(grafana, 'Team', { name: 'sre', members: [], externalGroups: [], adopt: true });
      new Folder(grafana, 'Ops', { uid: 'ops', title: 'Ops', adopt: true });
      Dashboard.fromUid(grafana, 'slo').grant('View', team);
      DataSource.fromUid(grafana, 'mimir').grant('Query', team);
      ServiceAccount.fromName(grafana, 'ci');
      ContactPoint.fromName(grafana, 'pager', { defaultGrants: 'removed' });
      PolicyTree.fromName(grafana, 'cards', { defaultGrants: 'removed' });
      const permissions = [{ action: 'teams:read', scope: 'teams:*' }] as const;
      new CustomRole(grafana, 'Reader', { name: 'reader', uid: 'reader', adopt: true, permissions }).assignTo(team);
    },
    { url: gateway.url },
  );
  connectTo(gateway.url, server[auth]);
  const run = async (faultFor: Gateway['faultFor']) => {
    for (const each of [{ contactPoint: 'pager' }, { policyTree: 'cards' }]) server.setGrants(each, DEFAULTS);
    if (words.includes('--apply')) gateway.forget();
    gateway.faultFor = faultFor;
    const { code: exit, stdout, stderr } = await cli(...words.map((word) => (word === CODE ? code : word)));
    expect(stdout + stderr).not.toMatch(/unexpected failure|stand-in-[0-9a-f]{32}/);
    return { exit, stdout, stderr };
  };
  const healthy = await run(() => undefined);
  expect(healthy.exit, healthy.stderr).not.toBe(2);
  return { run, healthy, routes: [...gateway.routes] };
}

describe.each(['token', 'basicAuth'] as const)('with %s', { tags: 'slow' }, (auth) => {
  test.for(COMMANDS)('%s gives the healthy result or exits 2, whatever fails', async (command) => {
    const { run, healthy, routes } = await estate(auth, command);
    vi.stubEnv('GRAFANA_RETRIES', '0');
    const wrong: string[] = [];
    let stopped = 0;
    for (const route of routes) {
      for (const [name, fault] of Object.entries({ ...PASSING_FAULTS, ...LASTING_FAULTS, ...REFUSALS })) {
        const { exit, stdout, stderr } = await run((each) => (each === route ? fault : undefined));
        if (exit === 2 && stdout === '') stopped++;
        else if (exit === healthy.exit && stdout === healthy.stdout) continue;
        else {
          const said = ANSWERS.find(([where, faults]) => where.test(route) && faults.test(name))?.[2];
          if (!said?.test((stdout + stderr).replace(/\s+/g, ' '))) wrong.push(`${name} on ${route}: exit ${exit}`);
        }
      }
    }
    expect(wrong).toEqual([]);
    expect(stopped).toBeGreaterThan(10 * routes.length);
  });

  test.for(COMMANDS)('%s gives the healthy result when each read fails once', async (command) => {
    const { run, healthy } = await estate(auth, command);
    const realTimeout = setTimeout;
    const timers = vi
      .spyOn(globalThis, 'setTimeout')
      .mockImplementation(((next: any, delay: any, ...rest: any[]) =>
        realTimeout(next, delay === 500 ? 0 : delay, ...rest)) as any);
    onTestFinished(() => timers.mockRestore());
    for (const [name, fault] of Object.entries<Fault>(PASSING_FAULTS)) {
      const met = new Set<string>();
      const once = (route: string, url: string) =>
        route.startsWith('GET') && !met.has(url) && met.add(url) ? fault : undefined;
      expect(await run(once), name).toEqual(healthy);
    }
  });
});
