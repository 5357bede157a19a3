/** @module-tag slow */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { App, S3Backend, TerraformStack } from 'cdktf';
import { Dashboard, Folder, GrafanaInstance, ServiceAccount, Team, User } from 'cdktf-grafana-rbac';
import { describe, expect, it, onTestFinished } from 'vitest';
import { preflight } from '../../src/cli/commands/preflight';
import { containing, judge, stateText } from '../access/preflight/setup';
import { Rehearsal } from '../e2e/terraform';
import { cli, scratchDirectory, scratchFile, synthesized, type Declare } from '../helpers';
import { captureStderr, connectedStandIn, failureOf, useToken } from '../sources/live/servers';

describe('preflight', () => {
  it('says in words what stands in the way, and only reads', async () => {
    const server = await connectedStandIn();
    server.addTeam({ name: 'sre\x1b' });
    server.addFolder({ uid: 'ops', title: 'Ops' });
    useToken(server, 'ci', ['teams:read teams:*', 'folders:read folders:*', 'folders.permissions:read folders:*']);
    const rehearsal = new Rehearsal(server);
    rehearsal.synth((grafana) => Folder.fromUid(grafana, 'ops').grant('View', Team.fromName(grafana, 'sre')));

    expect(await preflight(rehearsal.outdir, { format: 'text' })).toEqual({
      negative: true,
      output: `test/grafana on ${server.url} (Grafana 13.0.0, Enterprise)

Errors:
  The code refers to team "sre", which does not exist. Did you mean "sre\\u001b"? If it is gone, remove Team.fromName("sre") and its uses, or write optional: true on it.

The credentials lack:
  folders.permissions:write folders:uid:ops, to set the grants on folder "ops"

Not checked:
  What earlier deploys made, and what this one would delete. Pass --state with the output of "terraform state pull".

Not deployable: 1 error and 1 missing permission.
`,
    });
    expect(rehearsal.writes).toEqual([]);
  });

  it("finds cdktf's local state, and is sure only with every stack's", async () => {
    const server = await connectedStandIn();
    server.addFolder({ uid: 'a', title: 'a' });
    const [directory, before] = [scratchDirectory(), process.cwd()];
    process.chdir(directory);
    onTestFinished(() => process.chdir(before));
    const app = new App({ outdir: join(directory, 'out') });
    for (const name of ['a', 'b']) {
      const grafana = new GrafanaInstance(new TerraformStack(app, name), 'grafana', {
        url: server.url,
        version: '13.0',
      });
      new Folder(grafana, 'Folder', { uid: name, title: name });
    }
    app.synth();
    const stderr = captureStderr();
    const run = (options = {}) => preflight('out', { format: 'text', ...options });

    writeFileSync('terraform.b.tfstate', stateText([]));
    expect((await run()).output).toContain('Deployable: 1 warning.');
    expect(stderr()).toBe('Using the state in terraform.b.tfstate.\n');
    writeFileSync('pulled.json', stateText([]));
    expect(await failureOf(run({ state: 'pulled.json' }))).toContain('Say with --stack whose state this is');
    expect((await run({ state: 'pulled.json', stack: 'a' })).output).toContain('It is not in the state');
  });

  it('leaves an organization with a token of its own to another run', async () => {
    const server = await connectedStandIn();
    const rehearsal = new Rehearsal(server);
    rehearsal.synth((_, stack) => {
      const second = new GrafanaInstance(stack, 'another', { url: server.url, version: '13.0', defaultOrgId: 2 });
      Folder.fromUid(second, 'far').grant('View', 'Viewer');
    });
    const { output, negative } = await preflight(rehearsal.outdir, { format: 'text' });
    expect(negative).toBe(false);
    expect(output).toContain('Organization 2, which has credentials of its own');
  });

  it('takes the empty output of "state pull" for a first deploy', async () => {
    const server = await connectedStandIn();
    server.addTeam({ name: 'sre' });
    const outdir = synthesized((grafana) => new Team(grafana, 'Team', { name: 'sre' }), { url: server.url });
    expect(await cli('preflight', outdir, '--state', scratchFile('\n'))).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('It is not in the state'),
      stderr: expect.stringContaining('taken for the first deploy'),
    });
  });

  it('refuses local state when remote state is required', async () => {
    const { url } = await connectedStandIn();
    const remote = synthesized((_, stack) => new S3Backend(stack, { bucket: 'b', key: 'k' }), { url });
    expect((await cli('preflight', remote, '--require-remote-state')).code).toBe(0);
    expect(
      await cli(
        'preflight',
        synthesized(() => {}, { url }),
        '--require-remote-state',
      ),
    ).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('"prod" keeps its state in a local file'),
    });
  });

  it.each([
    [undefined, []],
    ['4.29.0', ['grafana/team:gone']],
  ])(
    'with provider %s, writes the optional references that Terraform cannot find missing',
    async (providerVersion, teams) => {
      const server = await connectedStandIn();
      server.addUser({ email: 'here@example.com' });
      const optional = { optional: true };
      const declare: Declare = (grafana) =>
        Dashboard.fromUid(grafana, 'gone', optional).grant(
          'View',
          Team.fromName(grafana, 'gone', optional),
          ...['here', 'gone'].map((name) => User.fromEmail(grafana, `${name}@example.com`, optional)),
        );
      const file = join(scratchDirectory(), 'missing.json');
      const written = async (each: Declare) => {
        const outdir = synthesized(each, { url: server.url, providerVersion });
        expect((await cli('preflight', outdir, '--write-missing', file)).code).toBe(0);
        return JSON.parse(readFileSync(file, 'utf8'));
      };
      expect(await written(declare)).toEqual({
        grafana_rbac_missing: ['grafana/dashboard:gone', ...teams, 'grafana/user:gone@example.com'],
      });
      expect(await written(() => {})).toEqual({});
      expect((await cli('preflight', '--write-missing', 'missing.tfvars')).stderr).toContain('ends in .json');
    },
  );

  it('refuses a lookup by a name whose accent Grafana has decomposed, unless the provider lists that kind', async () => {
    const server = await connectedStandIn();
    server.addTeam({ name: 'cafe\u0301' });
    server.addServiceAccount({ name: 'cafe\u0301' });
    const team: Declare = (grafana) => Team.fromName(grafana, 'caf\u00e9');
    expect((await judge(server, team)).errors).toEqual([]);
    expect((await judge(server, team, { providerVersion: '4.33.0' })).errors).toEqual(containing('decomposed accent'));
    const { errors } = await judge(server, (grafana) => ServiceAccount.fromName(grafana, 'caf\u00e9'));
    expect(errors).toEqual(containing('decomposed accent'));
  });

  it.each([
    ['{"encrypted_data":"SECRET","encryption_version":"v0"}', 'OpenTofu has encrypted this state'],
    ['{"format_version":"1.2","password":"SECRET"}', 'this is not a Terraform state'],
    ['{"version":4,"SECRET', 'the JSON is cut short'],
  ])('refuses the state %s without quoting it', async (text, message) => {
    const rehearsal = new Rehearsal(await connectedStandIn());
    rehearsal.synth(() => {});
    const state = join(rehearsal.root, 'state.json');
    writeFileSync(state, text);
    const failure = await failureOf(preflight(rehearsal.outdir, { state, format: 'text' }));
    expect(failure).toContain(message);
    expect(failure).not.toContain('SECRET');
  });
});
