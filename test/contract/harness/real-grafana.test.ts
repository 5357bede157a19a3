import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { delimiter, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { run, startStandIn } from '../../e2e/terraform';
import { scratchDirectory } from '../../helpers';
import { serve } from '../../sources/live/servers';

// The two ways to a real Grafana, with a stand-in where the container would be. Neither Docker nor GitHub is run.

const ROOT = join(__dirname, '../../..');
const WORKFLOW = '.github/workflows/ci.yml';
const basic = (credentials: string) => `Basic ${btoa(credentials)}`;

/** The stand-in as a new container has it: with the password `admin`, and not up at once. */
async function asContainer(server: StandInGrafana): Promise<string> {
  let isUp = false;
  return serve((incoming, response) => {
    if (!isUp) return void ((isUp = true), response.destroy());
    const { method, url, headers } = incoming;
    if (headers.authorization === basic('admin:admin')) headers.authorization = basic(server.basicAuth);
    const passed = request(server.url + url, { method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    );
    incoming.pipe(passed);
  });
}

describe('.ci/grafana', () => {
  async function withDocker(words: string[], env = {}) {
    const server = await startStandIn({ version: '12.4.3', edition: 'oss', adminEmail: 'admin@localhost' });
    const before = server.state();
    const bin = scratchDirectory();
    const address = new URL(await asContainer(server)).host;
    const docker = `#!/bin/sh\necho "$*" >> '${bin}/log'\ncase $1 in run) echo c1;; port) echo ${address};; esac\n`;
    writeFileSync(join(bin, 'docker'), docker, { mode: 0o755 });
    writeFileSync(join(bin, 'log'), '');
    const result = await run('.ci/grafana', words, ROOT, {
      PATH: bin + delimiter + process.env.PATH,
      NO_COLOR: '1',
      ...env,
    });
    expect(server.state()).toEqual(before);
    return { ...result, calls: readFileSync(join(bin, 'log'), 'utf8').trim().split('\n') };
  }

  it('starts that release, waits for it, tests it and removes it', async () => {
    const { code, output, calls } = await withDocker(['12.4.3'], { GF_ENTERPRISE_LICENSE_TEXT: '' });
    expect([code, output], output).toEqual([0, expect.stringMatching(/Tests \d+ passed/)]);
    expect(calls).toEqual([
      expect.stringMatching(/^run .* grafana\/grafana:12.4.3$/),
      'port c1 3000',
      'rm --force --volumes c1',
    ]);
  });

  it('fails where a licence was given and is not in force, and still removes the container', async () => {
    const { code, output, calls } = await withDocker(['12.4.3'], { GF_ENTERPRISE_LICENSE_TEXT: 'SECRET' });
    expect([code, output]).toEqual([1, expect.stringContaining('has no role API')]);
    expect([calls[0], calls.at(-1)]).toEqual([
      expect.stringContaining('grafana-enterprise:'),
      'rm --force --volumes c1',
    ]);
    expect(output + calls.join()).not.toContain('SECRET');
  });

  it('starts nothing without a release', async () => {
    expect(await withDocker([])).toMatchObject({ code: 2, calls: [''] });
  });
});

describe('the workflow', () => {
  const { jobs } = parse(readFileSync(join(ROOT, WORKFLOW), 'utf8'));

  /** Runs a job's last step. Its expressions mean the same in JavaScript. */
  function runLastStep(job: string, contexts: object, overrides: object) {
    const step = jobs[job].steps.at(-1);
    const fill = (value: string) =>
      value.replace(/\$\{\{(.*?)\}\}/g, (_, text) => runInNewContext(text, { ...contexts }));
    const env = Object.fromEntries(Object.entries<string>(step.env).map(([name, value]) => [name, fill(value)]));
    return run('bash', ['-eo', 'pipefail', '-c', step.run], ROOT, { ...env, NO_COLOR: '1', ...overrides });
  }

  it.each([
    ['', ['grafana']],
    ['a licence', ['grafana', 'grafana-enterprise']],
  ])('with the secret %j chooses %j', async (secret, images) => {
    const GITHUB_OUTPUT = join(scratchDirectory(), 'output');
    await runLastStep('images', { secrets: { GF_ENTERPRISE_LICENSE_TEXT: secret } }, { GITHUB_OUTPUT });
    expect(JSON.parse(readFileSync(GITHUB_OUTPUT, 'utf8').replace('images=', ''))).toEqual(images);
  });

  it('tests the Enterprise server of its matrix, and leaves it as it was', async () => {
    const matrix = { image: 'grafana-enterprise', version: jobs.grafana.strategy.matrix.version.at(-1) };
    const server = await startStandIn({ version: matrix.version, adminEmail: 'admin@localhost' });
    const before = server.state();
    const { code, output } = await runLastStep(
      'grafana',
      { matrix },
      { CONTRACT_GRAFANA_URL: await asContainer(server) },
    );
    expect([code, server.state()], output).toEqual([0, before]);
    expect(output).toMatch(/✓ [^✓↓]*Viewer keeps a description/);
  });

  it('is accepted by actionlint', ({ skip }) => {
    const { error, status, stdout } = spawnSync('actionlint', [WORKFLOW], { cwd: ROOT, encoding: 'utf8' });
    skip(error !== undefined, 'needs actionlint on the PATH');
    expect([status, stdout]).toEqual([0, '']);
  });
});
