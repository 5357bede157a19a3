import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { describe, expect, it } from 'vitest';
import { run, startStandIn } from '../../e2e/terraform';
import { scratchDirectory } from '../../helpers';
import { openTargets } from '../target';

// The way to a server by its URL, tried on stand-ins that these tests start.

const ROOT = join(__dirname, '../../..');

async function holdAgainst(
  server: StandInGrafana,
  auth: string,
  env: Record<string, string> = {},
  file = 'assumptions',
) {
  const report = join(scratchDirectory(), 'report.json');
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'contract', file];
  const { code, output } = await run(
    process.execPath,
    [...vitest, '--reporter=verbose', '--reporter=json', `--outputFile=${report}`],
    ROOT,
    {
      CONTRACT_GRAFANA_URL: server.url,
      CONTRACT_GRAFANA_AUTH: auth,
      CONTRACT_EDIT_BASIC_ROLES: '',
      NO_COLOR: '1',
      ...env,
    },
  );
  expect(output).not.toContain(auth);
  const results: { title: string; status: string }[] = JSON.parse(readFileSync(report, 'utf8')).testResults[0]
    .assertionResults;
  const titles = (status: string) => results.filter((each) => each.status === status).map(({ title }) => title);
  return { code, output, passed: titles('passed'), failed: titles('failed'), skipped: titles('skipped') };
}

async function inUse(props?: Parameters<typeof startStandIn>[0]) {
  const server = await startStandIn(props);
  server.addTeam({ name: 'sre' });
  server.addFolder({ uid: 'ops', title: 'Ops' });
  return { server, before: server.state() };
}

const basicRoleWrites = ({ requests }: StandInGrafana) =>
  requests.filter(({ method, path }) => method !== 'GET' && path.includes('/basic_'));

describe('against a server named by URL', () => {
  it('leaves it as it was, touches no basic role, and ignores GRAFANA_URL', async () => {
    const [{ server, before }, other] = [await inUse({ basePath: '/grafana' }), await startStandIn()];
    const result = await holdAgainst(server, server.basicAuth, { GRAFANA_URL: other.url, GRAFANA_AUTH: other.token });
    expect(result, result.output).toMatchObject({ code: 0, skipped: [expect.stringContaining('Viewer keeps')] });
    expect([server.state(), basicRoleWrites(server), other.requests]).toEqual([before, [], []]);
  });

  it.each(['13.0', '10.4'])('restores a basic role that it may edit, on %s with a token', async (version) => {
    const { server, before } = await inUse({ version });
    const result = await holdAgainst(server, server.token, { CONTRACT_EDIT_BASIC_ROLES: 'yes' });
    expect(result.code, result.output).toBe(0);
    expect([server.state(), basicRoleWrites(server).length]).toEqual([before, 2]);
  });

  it('says why it skips what an old open-source server lacks', async () => {
    const { server, before } = await inUse({ version: '10.0', edition: 'oss' });
    const { code, output, passed } = await holdAgainst(server, server.basicAuth);
    expect([code, server.state()], output).toEqual([0, before]);
    expect(passed).toContain('a person who creates a team is its admin');
    for (const reason of ['the server has no role API', 'lacks: nested folders']) expect(output).toContain(reason);
  });

  describe.skipIf(process.env.SKIP_E2E === '1')('a deploy', () => {
    const ownWrite = /contract-|^\/api\/(folders|teams|serviceaccounts|dashboards\/db)$/;

    it('touches nothing that was there, also as a user who is not the first admin', async () => {
      const { server, before } = await inUse({ version: '12.4', edition: 'oss' });
      const result = await holdAgainst(server, server.basicAuth, {}, 'deploy');
      expect([result.code, server.state()], result.output).toEqual([0, before]);
      const { teams, serviceAccounts } = before;
      const theirs = [
        ...teams.map(({ id }) => `/api/teams/${id}`),
        ...serviceAccounts.map(({ id }) => `/api/serviceaccounts/${id}`),
      ];
      const isOfOthers = (path: string) =>
        /^\/api\/(teams|serviceaccounts)\/\d/.test(path)
          ? theirs.some((each) => `${path}/`.startsWith(`${each}/`))
          : !ownWrite.test(path);
      expect(server.requests.filter(({ method, path }) => method !== 'GET' && isOfOthers(path))).toEqual([]);
    });

    it('that fails halfway is cleaned up too', async () => {
      const { server, before } = await inUse({ version: '12.4', edition: 'oss' });
      server.failNext({ status: 400, method: 'POST', path: /access-control\/folders\/.*-closed$/, times: Infinity });
      const { code, failed } = await holdAgainst(server, server.token, {}, 'deploy');
      expect([code, failed, server.state()]).toEqual([1, [expect.stringContaining('a deploy by a token')], before]);
    });
  });

  it('fails where the server differs, and still cleans up', async () => {
    const { server, before } = await inUse({ postReplacesGrants: true });
    const { code, failed } = await holdAgainst(server, server.basicAuth);
    expect([code, failed, server.state()]).toEqual([1, [expect.stringContaining('one that only deletes')], before]);
  });
});

describe('the variables', () => {
  it('mean a stand-in of its own where only those of the provider are set', async () => {
    const other = await startStandIn();
    const targets = await openTargets({ GRAFANA_URL: other.url, GRAFANA_AUTH: other.token });
    for (const target of targets) await target.stop();
    expect(targets.map(({ url }) => url)).not.toContain(other.url);
  });

  it.each([
    [{ CONTRACT_GRAFANA_URL: 'http://127.0.0.1:1', GRAFANA_AUTH: 'SECRET' }, 'Set both'],
    [{ CONTRACT_GRAFANA_AUTH: 'SECRET' }, 'Set both'],
    [{ CONTRACT_GRAFANA_URL: 'http://me:SECRET@127.0.0.1:1', CONTRACT_GRAFANA_AUTH: 'a' }, "as Grafana's root URL"],
    [{ CONTRACT_GRAFANA_URL: 'http://127.0.0.1:1', CONTRACT_GRAFANA_AUTH: 'SECRET\nx' }, 'on one line'],
    [{ CONTRACT_EDIT_BASIC_ROLES: 'false' }, 'to "yes"'],
  ])('are refused without quoting them (%#)', async (env, message) => {
    const failure = await openTargets(env).then(String, String);
    expect(failure).toContain(message);
    expect(failure).not.toContain('SECRET');
  });
});
