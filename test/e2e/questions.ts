import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { expect } from 'vitest';
import { byPrincipal, cli, linesOf, reviewOf } from '../helpers';
import { connectTo } from '../sources/live/servers';
import type { Declare, Rehearsal } from './terraform';

/** A user without a basic role in a new team, and what the stand-in itself answers to that user. */
export function teamWithMember(server: StandInGrafana, name: string) {
  const email = `${name}@example.com`;
  server.addUser({ email, role: 'None' });
  server.addTeam({ name, members: [email] });
  return statusFor(server, server.basicAuthOf({ email }));
}

function statusFor(server: StandInGrafana, auth: string) {
  return async (request: string, body?: object): Promise<number> => {
    const [method, path] = request.split(' ');
    const headers = { authorization: `Basic ${btoa(auth)}` };
    return (await fetch(server.url + path, { method, headers, body: JSON.stringify(body) })).status;
  };
}

/** Plans, reviews and applies. The review has its changes as `lines`, and its notes as `noted`. */
export async function reviewedDeploy(rehearsal: Rehearsal, declare: Declare): Promise<any> {
  const { path } = await rehearsal.synth(declare).plan();
  const review = await reviewOf(path);
  await rehearsal.terraform.succeed('apply', '-input=false', 'tfplan');
  await rehearsal.terraform.expectEmptyPlan();
  expect(review.unclear).toEqual([]);
  return { ...review, lines: linesOf(review), noted: review.notes.map(({ text }: any) => text).join('\n') };
}

export async function driftOf({ server, outdir, terraform }: Rehearsal): Promise<any> {
  connectTo(server.url, terraform.env.GRAFANA_AUTH!);
  const { code, stdout, stderr } = await cli('drift', outdir, '--format', 'json');
  if (code === 2) throw new Error(stderr);
  return { code, ...byPrincipal(JSON.parse(stdout)) };
}
