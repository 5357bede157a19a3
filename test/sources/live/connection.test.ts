import { describe, expect, it } from 'vitest';
import { readConnection, type Environment } from '../../../src/sources/live/http/connection';

const read = (env: Environment) => readConnection({ GRAFANA_URL: 'https://g.example', GRAFANA_AUTH: 'tok', ...env });

describe("the provider's variables", () => {
  it('keeps a sub-path, and drops credentials, a query and the last slash from the URL', () => {
    expect(read({ GRAFANA_URL: ' https://u:p@G.example:443/grafana/?orgId=1 ' }).url).toBe('https://g.example/grafana');
  });

  it.each([
    ['tok\n', 'Bearer tok'],
    ['admin: pass:word\n', `Basic ${btoa('admin:pass:word')}`],
    ['anonymous', undefined],
  ])('sends GRAFANA_AUTH %j as %s', (auth, header) => {
    expect(read({ GRAFANA_AUTH: auth }).headers.get('authorization')).toBe(header);
  });

  it('takes the proxy of the scheme, and none for loopback', () => {
    expect(read({ https_proxy: 'proxy.example:3128' }).proxy).toBe('http://proxy.example:3128');
    expect(read({ HTTP_PROXY: 'http://proxy.example' }).proxy).toBeUndefined();
    expect(read({ GRAFANA_URL: 'http://localhost:3000', HTTP_PROXY: 'http://proxy.example' }).proxy).toBeUndefined();
  });

  it.each<[Environment, string]>([
    [{ GRAFANA_URL: '' }, 'GRAFANA_URL is not set'],
    [{ GRAFANA_URL: 'SECRET:3000' }, 'GRAFANA_URL is not an http:// or https:// URL'],
    [{ GRAFANA_URL: 'http://acme.grafana.net' }, 'takes no plain HTTP'],
    [{ GRAFANA_AUTH: undefined }, 'GRAFANA_AUTH is not set'],
    [{ GRAFANA_AUTH: 'Bearer SECRET' }, 'Give the token alone'],
    [{ GRAFANA_HTTP_HEADERS: 'X-Key: SECRET' }, 'GRAFANA_HTTP_HEADERS: it is not JSON'],
    [{ GRAFANA_HTTP_HEADERS: '["SECRET"]' }, 'it is not an object'],
    [{ GRAFANA_HTTP_HEADERS: '{"X-Key": "SECRET\\nx"}' }, 'entry 1 is not a valid HTTP header'],
    [{ GRAFANA_CA_CERT: 'SECRET' }, 'GRAFANA_CA_CERT is neither PEM text nor the path'],
    [{ GRAFANA_TLS_KEY: '-----BEGIN SECRET' }, 'Set both, or neither'],
    [{ GRAFANA_INSECURE_SKIP_VERIFY: 'SECRET' }, 'neither true nor false'],
    [{ GRAFANA_RETRIES: 'SECRET' }, 'GRAFANA_RETRIES is not a whole number'],
    [{ HTTPS_PROXY: 'http://user:SECRET@' }, 'HTTPS_PROXY is not a URL'],
  ])('refuses %j without quoting it', (env, message) => {
    expect(() => read(env)).toThrow(message);
    expect(() => read(env)).not.toThrow('SECRET');
  });
});
