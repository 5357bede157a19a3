import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, it } from 'vitest';
import { StandInGrafana } from '../../../src/testing/stand-in';
import { asAdmin, clientOf, pluck, ROLES, start, withToken } from './client';

describe('starting and stopping', () => {
  it('serves on loopback, under its base path only', async () => {
    const { server, api } = await start({ basePath: '/grafana/' });
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/grafana$/);
    expect((await api('GET /org')).body).toEqual({ id: 1, name: 'Main Org.' });
    expect(server.requests).toEqual([{ method: 'GET', path: '/api/org', orgId: 1, status: 200 }]);
    expect((await fetch(new URL('/api/health', server.url))).status).toBe(404);
  });

  it.each([
    [{}, '13.0.0', 'Enterprise'],
    [{ version: '12.4.3', edition: 'oss' as const }, '12.4.3', 'Open Source'],
    [{ version: '9.10' }, '9.10.0', 'Enterprise'],
  ])('tells its version and edition for %j', async (props, version, edition) => {
    const { server, api } = await start(props);
    expect((await clientOf(server, {})('GET /health')).body.version).toBe(version);
    expect((await api('GET /frontend/settings')).body.buildInfo).toMatchObject({ version, edition });
  });

  it.each([{ version: 'new' }, { edition: 'pro' }, { basePath: 'grafana' }, { latencyMs: -1 }])(
    'refuses to start with %j',
    async (props) => {
      await expect(StandInGrafana.start(props as any)).rejects.toMatchObject({ name: 'InputError' });
    },
  );

  it('delays each answer by the latency', async () => {
    const { api } = await start({ latencyMs: 100 });
    const began = performance.now();
    await api('GET /org');
    expect(performance.now() - began).toBeGreaterThan(95);
  });

  it('stops without handling a request that is still waiting', async () => {
    const { server, api } = await start({ latencyMs: 600_000 });
    const dropped = expect(api('POST /teams', { name: 'late' })).rejects.toThrow();
    await new Promise((resolve) => setTimeout(resolve, 50));
    await server.stop();
    await dropped;
    expect(server.state().teams).toEqual([]);
  });

  it('has no licensed routes in the open-source edition', async () => {
    const { server, api } = await start({ edition: 'oss' });
    const team = server.addTeam({ name: 'sre' });
    server.addDataSource({ uid: 'mimir', name: 'Mimir' });
    const licensed = ['/access-control/status', ROLES, '/access-control/datasources/mimir', `/teams/${team}/groups`];
    for (const path of licensed) expect((await api(`GET ${path}`)).status).toBe(404);
    expect((await api('GET /access-control/user/permissions')).status).toBe(200);
    expect(server.state().dataSources[0]?.grants).toEqual({});
  });
});

describe('credentials and organizations', () => {
  it.each(['', 'Bearer wrong', `Basic ${btoa('admin:admin')}`, 'Basic !', 'Digest x'])(
    'answers 401 to %j',
    async (authorization) => {
      const { server } = await start();
      expect((await clientOf(server, { authorization })('GET /org')).status).toBe(401);
    },
  );

  it('holds a token to its own organization', async () => {
    const { server } = await start();
    const orgId = server.addOrganization('Second');
    const { token } = server.addServiceAccount({ name: 'ci', orgId });
    expect((await withToken(server, token)('GET /org')).body.id).toBe(orgId);
    expect(await withToken(server, token, 1)('GET /org')).toMatchObject({
      status: 401,
      body: { messageId: 'api-key.organization-mismatch' },
    });
    expect(pluck([...server.requests], 'orgId')).toEqual([orgId, 1]);
  });

  it('lets basic auth pick the organization', async () => {
    const { server } = await start();
    const orgId = server.addOrganization('Second');
    await asAdmin(server, orgId)('POST /teams', { name: 'sre' });
    expect(server.state().teams).toEqual([]);
    expect(server.state(orgId).teams).toMatchObject([{ name: 'sre', admins: ['user:stand-in-admin@example.com'] }]);
    expect(pluck((await asAdmin(server)('GET /orgs')).body, 'name')).toEqual(['Main Org.', 'Second']);
    expect((await asAdmin(server, 9)('GET /user')).body.orgId).toBe(-1);
    expect((await asAdmin(server, 9)('GET /teams/search')).status).toBe(403);
  });

  it('refuses the token of a disabled or deleted account', async () => {
    const { server, api } = await start();
    const [disabled, deleted] = [server.addServiceAccount({ name: 'a' }), server.addServiceAccount({ name: 'b' })];
    await api(`PATCH /serviceaccounts/${disabled.id}`, { isDisabled: true });
    await api(`DELETE /serviceaccounts/${deleted.id}`);
    for (const { token } of [disabled, deleted]) expect((await withToken(server, token)('GET /org')).status).toBe(401);
  });
});

describe('faults and the request log', () => {
  it('fails matching requests the given number of times', async () => {
    const { server, api } = await start();
    server.failNext({ status: 429, times: 2, method: 'post', path: /teams/g, retryAfterSeconds: 3 });
    await api('GET /teams/search');
    await api('POST /folders', { title: 'A' });
    expect((await api('POST /teams', { name: 'sre' })).headers.get('retry-after')).toBe('3');
    await api('POST /teams', { name: 'sre' });
    await api('POST /teams', { name: 'sre' });
    expect(pluck([...server.requests], 'status')).toEqual([200, 200, 429, 429, 200]);
  });

  it('can store a change and still answer with the error', async () => {
    const { server, api } = await start();
    server.failNext({ status: 502, afterHandling: true });
    expect((await api('POST /teams', { name: 'sre' })).status).toBe(502);
    expect((await api('POST /teams', { name: 'sre' })).status).toBe(409);
  });

  it.each([{ status: 200 }, { status: 500, times: 0 }, { status: 500, path: '/api' }])('refuses %j', async (fault) => {
    const { server } = await start();
    expect(() => server.failNext(fault as any)).toThrow(/^failNext: give/);
  });

  it('logs no query, and can be cleared', async () => {
    const { server, api } = await start();
    await api(`GET /org?auth_token=${server.token}`);
    expect(pluck([...server.requests], 'path')).toEqual(['/api/org']);
    server.clearRequests();
    expect(server.requests).toEqual([]);
  });

  it('calls onRequest after the change, and rethrows its error on stop', async () => {
    const { server, api } = await start();
    server.onRequest = ({ method }) => {
      throw new Error(`${method} left ${server.state().teams.length} team`);
    };
    expect((await api('POST /teams', { name: 'sre' })).status).toBe(200);
    await expect(server.stop()).rejects.toThrow('POST left 1 team');
  });
});

describe('malformed requests', () => {
  it.each([
    ['POST /teams', '{"name":', 400],
    ['POST /teams', '[]', 400],
    ['POST /teams', '{"name":7}', 400],
    ['POST /teams', '{"__proto__":{"name":"x"}}', 400],
    [`POST ${ROLES}`, '{"name":"x","permissions":[null]}', 400],
    ['GET /teams/seven', undefined, 400],
    ['GET /folders/%E0%A4', undefined, 400],
    ['GET /folders/constructor', undefined, 404],
    ['PATCH /nothing', undefined, 404],
  ])('answers %s %s with %i', async (request, body, status) => {
    const { api } = await start();
    expect(await api(request, body)).toMatchObject({ status, body: { message: expect.any(String) } });
  });

  it('bounds the body', async () => {
    const { api } = await start();
    expect((await api('POST /teams', { name: 'x'.repeat(17 * 1024 * 1024) })).status).toBe(413);
  });

  it.each(['nonsense\r\n\r\n', 'POST /api/teams HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\n{'])(
    'outlives a client that sends %j and hangs up',
    async (bytes) => {
      const { server, api } = await start();
      const { hostname, port } = new URL(server.url);
      await once(connect(Number(port), hostname).end(bytes).resume(), 'close');
      expect((await api('GET /org')).status).toBe(200);
    },
  );
});
