import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { cli, reviewOf } from '../helpers';
import { connectTo } from '../sources/live/servers';
import { Rehearsal, run, type Declare } from './terraform';
import { IS_OPENTOFU, TOOL } from './tools';

// Where Terraform and OpenTofu write different files.

const teams =
  (...names: string[]): Declare =>
  (grafana) =>
    names.forEach((name) => new Team(grafana, name, { name }));

test('a review says that a plan with -target is partial, and says so of no whole plan', async () => {
  const rehearsal = await Rehearsal.start();
  const notesOn = async (...flags: string[]) =>
    (await reviewOf((await rehearsal.terraform.plan(...flags)).path)).notes.map(({ text }: any) => text);
  const partial = [expect.stringContaining('This plan is partial')];
  rehearsal.synth(teams('a', 'b'));
  expect([await notesOn('-target=grafana_team.grafana_a'), await notesOn()]).toEqual([partial, []]);
  await rehearsal.terraform.apply();
  expect(await notesOn()).toEqual([]);

  rehearsal.synth(teams('a'));
  expect([await notesOn('-target=grafana_team.grafana_a'), await notesOn()]).toEqual([partial, []]);
  rehearsal.synth(teams('a', 'b', 'c'));
  expect(await notesOn('-destroy')).toEqual([]);
});

test('an encrypted state or plan is named as such, and the remedy works', async ({ skip }) => {
  skip(!IS_OPENTOFU, 'needs OpenTofu');
  const rehearsal = await Rehearsal.start();
  const { server, terraform, outdir, root } = rehearsal;
  terraform.env.TF_ENCRYPTION = `
    key_provider "pbkdf2" "key" { passphrase = "only for this test, and long enough" }
    method "aes_gcm" "method" { keys = key_provider.pbkdf2.key }
    state { method = method.aes_gcm.method }
    plan { method = method.aes_gcm.method }`;
  await rehearsal.deploy(teams('a'));
  connectTo(server.url, server.token);

  expect(await cli('preflight', outdir, '--state', join(root, 'terraform.tfstate'))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/OpenTofu has encrypted this state.*tofu state pull.*--state/),
  });
  const pulled = join(root, 'pulled.json');
  writeFileSync(pulled, (await run(TOOL, ['state', 'pull'], terraform.directory, terraform.env)).stdout);
  expect((await cli('preflight', outdir, '--state', pulled)).stdout).toContain('\nDeployable.\n');

  const { path } = await rehearsal.synth(teams()).plan();
  expect(await cli('review', join(terraform.directory, 'tfplan'))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/OpenTofu has encrypted this file.*tofu show -json/),
  });
  expect((await cli('review', path)).stdout).toContain('team a');
});
