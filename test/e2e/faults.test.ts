import type { ChildProcess } from 'node:child_process';
import { copyFileSync, existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CustomRole, FixedRole, Folder, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { Rehearsal, type Declare } from './terraform';

const EXPLORER = 'fixed:datasources:explorer';
const NAMES = ['a', 'b', 'c', 'd'];
const APPLY = ['apply', '-input=false', '-auto-approve'];

const estate =
  ({ adopt = false, adoptAccount = false, held = true } = {}): Declare =>
  (grafana) => {
    const account = new ServiceAccount(grafana, 'Ci', { name: 'ci', role: 'None', adopt: adoptAccount });
    for (const name of NAMES) {
      const team = new Team(grafana, `Team-${name}`, { name });
      const holders = held ? [team] : [];
      const props = {
        name: `custom:${name}`,
        adopt: adopt && name === 'a',
        permissions: [{ action: 'orgs:read' }],
      } as const;
      new CustomRole(grafana, `Role-${name}`, props).assignTo(...holders, account);
      FixedRole.fromName(grafana, EXPLORER).assignTo(...holders);
      new Folder(grafana, `Folder-${name}`, { uid: name, title: name, private: true }).grant('Edit', ...holders);
    }
  };

function expectDeployed({ server }: Rehearsal) {
  expect(server.state().holders).toEqual({
    [EXPLORER]: NAMES.map((name) => `team:${name}`),
    ...Object.fromEntries(NAMES.map((name) => [`custom:${name}`, ['service-account:ci', `team:${name}`]])),
  });
  expect(server.state().folders.map(({ grants }) => grants)).toEqual(
    NAMES.map((name) => ({ [`team:${name}`]: 'Edit' })),
  );
}

/** Signals Terraform and its provider once the server has handled the `nth` write. */
async function interrupted(rehearsal: Rehearsal, signal: NodeJS.Signals, nth: number) {
  let [child, writes] = [undefined as ChildProcess | undefined, 0];
  rehearsal.server.latencyMs = 30;
  rehearsal.server.onRequest = ({ method }) => {
    if (method !== 'GET' && ++writes === nth) process.kill(signal === 'SIGKILL' ? -child!.pid! : child!.pid!, signal);
  };
  const state = join(rehearsal.root, 'terraform.tfstate');
  const result = await rehearsal.terraform.run(APPLY, (started) => (child = started));
  // Terraform empties a local state before it writes it, and a kill may fall in between.
  if (existsSync(`${state}.backup`) && statSync(state).size === 0) copyFileSync(`${state}.backup`, state);
  Object.assign(rehearsal.server, { onRequest: undefined, latencyMs: 0 });
  expect(result.code).not.toBe(0);
}

test.each([429, 503])('a short burst of %i is retried', async (status) => {
  const rehearsal = await Rehearsal.start();
  rehearsal.synth(estate());
  for (const method of ['GET', 'POST', 'PUT'])
    rehearsal.server.failNext({ status, times: 3, method, path: /roles|folders|teams/ });
  await rehearsal.terraform.apply();
  expect(rehearsal.server.requests.filter((request) => request.status === status)).toHaveLength(9);
  expectDeployed(rehearsal);
});

test.each([
  [429, 'POST', /serviceaccounts/, 1],
  [503, 'PUT', /assignments/, 32],
  [503, 'POST', /access-control\/folders/, 16],
])(
  'a burst of %i on %s %s that outlasts the retries fails loudly, and the next run converges',
  async (status, method, path, times) => {
    const rehearsal = await Rehearsal.start();
    rehearsal.server.failNext({ status, method, path, times });
    expect(await rehearsal.refused(estate(), 'apply')).toContain(String(status));
    await rehearsal.terraform.apply();
    expectDeployed(rehearsal);
  },
);

test('a private folder whose creation failed halfway converges within two more runs', async () => {
  const rehearsal = await Rehearsal.start();
  rehearsal.server.failNext({ status: 503, method: 'GET', path: /^\/api\/folders\/a$/, times: 4 });
  await rehearsal.refused(estate(), 'apply');
  // Terraform replaces the tainted folder, and does not order that against the list that it has just imported.
  await rehearsal.terraform.run(APPLY);
  await rehearsal.terraform.apply();
  expectDeployed(rehearsal);
});

test.each([2, 12])('a first deploy that is interrupted after %i writes converges', async (nth) => {
  const rehearsal = await Rehearsal.start();
  rehearsal.synth(estate());
  await interrupted(rehearsal, 'SIGINT', nth);
  // An interrupt makes the provider give up on an account that it is creating, and the remedy is to adopt it.
  const isMade = rehearsal.server.state().serviceAccounts.some(({ name }) => name === 'ci');
  const isTracked = (await rehearsal.terraform.succeed('show')).stdout.includes('grafana_service_account.');
  await rehearsal.deploy(estate({ adoptAccount: isMade && !isTracked }));
  expectDeployed(rehearsal);
});

test.each([1, 5, 9])('a deploy of grants that is killed after %i writes converges', async (nth) => {
  const rehearsal = await Rehearsal.start();
  await rehearsal.deploy(estate({ held: false }));
  rehearsal.synth(estate());
  await interrupted(rehearsal, 'SIGKILL', nth);
  await rehearsal.terraform.apply();
  expectDeployed(rehearsal);
});

test('a role whose creation Terraform never heard of fails each run, until it is adopted', async () => {
  const rehearsal = await Rehearsal.start();
  const only: Declare = (grafana) =>
    void new CustomRole(grafana, 'Role', { name: 'custom:a', permissions: [{ action: 'orgs:read' }] });
  rehearsal.synth(only);
  await interrupted(rehearsal, 'SIGKILL', 1);
  await rehearsal.refused(only, 'apply');
  await rehearsal.deploy(estate({ adopt: true }));
  expectDeployed(rehearsal);
});
