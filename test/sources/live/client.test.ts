/** @module-tag slow */
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener } from 'node:http';
import { createServer as createHttpsServer, type ServerOptions } from 'node:https';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import * as z from 'zod/mini';
import { readEach } from '../../../src/sources/live/http/read-each';
import type { Connection, Environment } from '../../../src/sources/live/http/connection';
import { scratchDirectory } from '../../helpers';
import { failureOf, listen, serve, TOKEN, withClient } from './servers';

const OK = z.object({ ok: z.boolean() });
const answerOk: RequestListener = (_, response) => response.end('{"ok":true}');
const get = (url: string, env: Environment = {}, overrides: Partial<Connection> = {}) =>
  withClient({ GRAFANA_URL: url, ...env }, (client) => client.get('/thing', OK), overrides);

describe('requests', () => {
  it('go below the sub-path, with the credentials and the extra headers', async () => {
    let seen: IncomingMessage | undefined;
    const url = await serve((request, response) => answerOk((seen = request), response));
    await get(`${url}/grafana/`, { GRAFANA_HTTP_HEADERS: '{"X-Gate": "open"}' });
    expect(seen).toMatchObject({
      method: 'GET',
      url: '/grafana/api/thing',
      headers: { authorization: `Bearer ${TOKEN}`, 'x-gate': 'open' },
    });
  });

  it('go through a proxy, unless NO_PROXY names the host', async () => {
    const proxied: (string | undefined)[] = [];
    const proxy = await serve((request, response) => (proxied.push(request.url), answerOk(request, response)));
    const url = await serve(answerOk);
    await get(url, {}, { proxy });
    await get(url, {}, { proxy, noProxy: '127.0.0.1' });
    expect(proxied).toEqual([`${url}/api/thing`]);
  });

  it('run eight at a time, and stop at the first failure', async () => {
    let [running, most, started] = [0, 0, 0];
    const items = Array.from({ length: 100 }, (_, index) => index);
    const reading = withClient({ GRAFANA_URL: await serve(answerOk) }, (client) =>
      readEach(client, 'things', items, async (item) => {
        started++;
        most = Math.max(most, ++running);
        await Promise.resolve();
        running--;
        if (item === 20) throw new Error('stop');
      }),
    );
    await expect(reading).rejects.toThrow('stop');
    expect(most).toBe(8);
    expect(started).toBeLessThan(40);
  });
});

describe('retries', () => {
  it.each([
    ['7', 7000],
    ['86400', 60_000],
  ])('wait for Retry-After: %s, within the limit', async (retryAfter, wait) => {
    const realTimeout = setTimeout;
    const timers = vi
      .spyOn(globalThis, 'setTimeout')
      .mockImplementation(((run: any, delay: any, ...rest: any[]) =>
        realTimeout(run, delay === wait ? 0 : delay, ...rest)) as any);
    onTestFinished(() => timers.mockRestore());
    let calls = 0;
    const url = await serve((request, response) =>
      calls++ === 0 ? response.writeHead(429, { 'retry-after': retryAfter }).end('{}') : answerOk(request, response),
    );
    expect(await get(url)).toEqual({ ok: true });
    expect(timers.mock.calls.map(([, delay]) => delay)).toContain(wait);
  });

  it('survive a dropped connection', async () => {
    let calls = 0;
    const url = await serve((request, response) => (calls++ === 0 ? request.destroy() : answerOk(request, response)));
    expect(await get(url)).toEqual({ ok: true });
  });

  it('end after GRAFANA_RETRIES', async () => {
    let calls = 0;
    const url = await serve((_, response) => (calls++, response.writeHead(503).end()));
    expect(await failureOf(get(url, { GRAFANA_RETRIES: '1' }))).toContain('the server is failing (503)');
    expect(calls).toBe(2);
  });
});

describe('failures', () => {
  it.each([
    [401, '{"message":"ECHO"}', 'the token was not accepted (401)'],
    [403, '{"message":"ECHO"}', 'forbidden (403)'],
    [404, '<html>ECHO', 'with its sub-path'],
    [400, 'ECHO', 'the server answered 400'],
    [500, 'ECHO', 'the server is failing (500)'],
    [200, '\n<!DOCTYPE html><form>ECHO', 'a web page, such as a login page'],
    [403, '<html>ECHO', 'give its headers in GRAFANA_HTTP_HEADERS'],
    [200, 'ECHO', 'it is not JSON'],
    [200, '{"ok":"ECHO"}', "not in Grafana's format, at ok"],
    [200, '['.repeat(201) + ']'.repeat(201), 'nested deeper than the limit'],
  ])('explain %i %j, and never repeat what the server echoes', async (status, body, explanation) => {
    const url = await serve(({ headers }, response) =>
      response.writeHead(status).end(body.replace('ECHO', `${headers.authorization} ${headers['x-gate']}`)),
    );
    const message = await failureOf(get(url, { GRAFANA_RETRIES: '0', GRAFANA_HTTP_HEADERS: '{"X-Gate":"sesame"}' }));
    expect(message).toContain(`${url}/api/thing: `);
    expect(message).toContain(explanation);
    expect(message).not.toMatch(/glsa_|sesame/);
  });

  it('never follow a redirect', async () => {
    let followed = 0;
    const other = await serve((request, response) => (followed++, answerOk(request, response)));
    const url = await serve((_, response) => response.writeHead(302, { location: `${other}/login?s=1` }).end());
    expect(await failureOf(get(url))).toContain(`redirected (302) to ${other}/login, and credentials never follow`);
    expect(followed).toBe(0);
  });

  it('leave out the target of a redirect that holds a credential', async () => {
    const url = await serve((_, response) => response.writeHead(307, { location: `/login/${TOKEN}` }).end());
    expect(await failureOf(get(url))).toContain('redirected (307), and');
  });

  it('name a host that refuses the connection', async () => {
    const server = createServer();
    const url = `http://${await listen(server)}`;
    await new Promise((resolve) => server.close(resolve));
    expect(await failureOf(get(url))).toContain('the host cannot be reached (ECONNREFUSED)');
  });

  it.each<[string, RequestListener]>([
    ['never starts', () => {}],
    [
      'never ends',
      (_, response) => {
        const drip = setInterval(() => response.write(' '), 20);
        response.on('close', () => clearInterval(drip));
      },
    ],
  ])('give up on an answer that %s', async (_, handle) => {
    const attempt = get(await serve(handle), {}, { timeoutSeconds: 0.2, retries: 0 });
    expect(await failureOf(attempt)).toContain('no answer within 0.2 seconds');
  });

  it('refuse an answer past the size limit', { tags: 'slow' }, async () => {
    const url = await serve((_, response) => response.end(Buffer.alloc(65 * 1024 * 1024, ' ')));
    expect(await failureOf(get(url))).toContain('larger than the limit of 64 MiB');
  });
});

describe.skipIf(spawnSync('openssl', ['version']).error)('TLS', () => {
  async function privateServer(options: ServerOptions = {}) {
    const directory = scratchDirectory();
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1';
    for (const extra of [
      '-subj /CN=ca -keyout ca.key -out ca.pem',
      '-subj /CN=leaf -keyout leaf.key -out leaf.pem -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1',
    ]) {
      execFileSync('openssl', `${request} ${extra}`.split(' '), { cwd: directory, stdio: 'ignore' });
    }
    const path = (name: string) => join(directory, name);
    const [ca, cert, key] = ['ca.pem', 'leaf.pem', 'leaf.key'].map((name) => readFileSync(path(name), 'utf8'));
    const url = `https://${await listen(createHttpsServer({ ca, cert, key, ...options }, answerOk))}`;
    return { url, path, ca, cert };
  }

  it('trusts a private CA given as a path or as text, and no other', async () => {
    const { url, path, ca } = await privateServer();
    expect(await failureOf(get(url))).toMatch(/not trusted .* GRAFANA_CA_CERT/);
    expect(await get(url, { GRAFANA_CA_CERT: path('ca.pem') })).toEqual({ ok: true });
    expect(await get(url, { GRAFANA_CA_CERT: ca })).toEqual({ ok: true });
    expect(await get(url, { GRAFANA_INSECURE_SKIP_VERIFY: 'true' })).toEqual({ ok: true });
  });

  it('presents a client certificate', async () => {
    const { url, path, ca, cert } = await privateServer({ requestCert: true });
    const env = { GRAFANA_CA_CERT: ca, GRAFANA_TLS_CERT: cert, GRAFANA_TLS_KEY: path('leaf.key') };
    expect(await get(url, env)).toEqual({ ok: true });
    expect(await failureOf(get(url, { ...env, GRAFANA_TLS_KEY: path('ca.key') }))).toContain('are not a pair');
    expect(await failureOf(get(url, { GRAFANA_CA_CERT: ca }, { retries: 0 }))).toContain('wants a client certificate');
  });

  it('says so when the server speaks plain HTTP', async () => {
    const url = (await serve(answerOk)).replace('http:', 'https:');
    expect(await failureOf(get(url))).toContain('Check the scheme of GRAFANA_URL');
  });
});
