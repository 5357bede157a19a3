import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CustomRole } from 'cdktf-grafana-rbac';
import { describe, expect, it } from 'vitest';
import { pull } from '../../src/cli/commands/pull';
import { Rehearsal } from '../e2e/terraform';
import { scratchDirectory } from '../helpers';
import { captureStderr, connectedStandIn, failureOf, useToken } from '../sources/live/servers';

const PLUGIN_ROLE = {
  name: 'plugins:acme-app:reader',
  permissions: ['acme-app.orders:read orders:*', 'acme-app.orders:write orders:uid:1', 'acme-app:open'],
};

describe('pull', () => {
  it("gives the actions of the server's own roles, with the prefix that each kind of scope has", async () => {
    const server = await connectedStandIn({ version: '12.4.3' });
    server.putRole(PLUGIN_ROLE);
    server.putRole({ name: 'custom:odd', permissions: ['made:up'] });
    useToken(server, 'reader', ['roles:read roles:*']);
    const { output } = await pull({});
    const file = JSON.parse(output);
    const scopes = new Map(file.actions.map(({ action, scopes }: any) => [action, scopes]));

    expect(file.grafanaVersion).toBe('12.4.3');
    expect(scopes.get('teams:read')).toEqual(['teams:id:']);
    expect(scopes.get('dashboards:read')).toEqual(['dashboards:uid:', 'folders:uid:']);
    expect(scopes.get('settings:read')).toEqual(['settings:']);
    expect(scopes.get('acme-app.orders:read')).toEqual(['orders:uid:']);
    expect(scopes.get('acme-app:open')).toEqual([]);
    expect(output).not.toMatch(/made:up|custom:odd/);
    expect((await pull({})).output).toBe(output);
  });

  it('undoes our own edits of a basic role, and says when it cannot', async () => {
    const server = await connectedStandIn();
    const description = 'Viewer [grafana-rbac v1 {"added":["teams:create"],"removed":["orgs:read"]}]';
    server.putRole({ name: 'basic:viewer', description, permissions: ['teams:create', 'users:create'] });
    server.putRole({ name: 'basic:editor', description: '[grafana-rbac v1 {' });
    const stderr = captureStderr();
    const { roles } = JSON.parse((await pull({})).output);
    expect(roles.find(({ name }: any) => name === 'basic:viewer').permissions).toEqual(['orgs:read', 'users:create']);
    expect(stderr()).toContain('description of Editor cannot be read');
  });

  it('makes synthesis accept what the server has, and refuse what it lacks', async () => {
    const server = await connectedStandIn();
    server.putRole(PLUGIN_ROLE);
    const catalog = join(scratchDirectory(), 'catalog.json');
    captureStderr();
    await pull({ out: catalog });
    const synth = (action: any, scope: string) => () =>
      new Rehearsal(server, { catalog }).synth((grafana) => {
        new CustomRole(grafana, 'Role', { name: 'custom:orders', permissions: [{ action, scope }] });
      });
    expect(synth('acme-app.orders:read', 'orders:uid:7')).not.toThrow();
    expect(synth('acme-app.orders:read', 'folders:uid:7')).toThrow('does not take the scope');
    expect(synth('acme-app.invoices:read', 'orders:*')).toThrow('is not a Grafana 13.0 action');
  });

  it('replaces a pulled catalog, and any other file only with --force', async () => {
    const server = await connectedStandIn();
    const directory = scratchDirectory();
    const out = join(directory, 'catalog.json');
    captureStderr();
    writeFileSync(out, '{"name":"mine"}');
    expect(await failureOf(pull({ out }))).toContain('--force');
    expect(readFileSync(out, 'utf8')).toBe('{"name":"mine"}');

    expect(await pull({ out, force: true })).toEqual({ output: '' });
    server.putRole(PLUGIN_ROLE);
    await pull({ out });
    server.failNext({ status: 403, path: /basic_viewer/ });
    expect(await failureOf(pull({ out }))).toContain('forbidden');
    expect(readFileSync(out, 'utf8')).toContain(PLUGIN_ROLE.name);
    expect(await failureOf(pull({ out: join(directory, 'absent', 'c.json') }))).toContain('cannot be written');
    expect(readdirSync(directory)).toEqual(['catalog.json']);
  });

  it('refuses a token that sees only some roles, and open source', async () => {
    useToken(await connectedStandIn(), 'weak', ['roles:read roles:uid:basic_viewer']);
    expect(await failureOf(pull({}))).toContain('  roles:read roles:*');
    await connectedStandIn({ edition: 'oss' });
    expect(await failureOf(pull({}))).toContain('is open source');
  });
});
