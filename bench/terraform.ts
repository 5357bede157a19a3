// The figures that take Terraform and the provider.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, sideBySide, type Cost } from './measure';
import { CLI, estate, scratch, show, standIn, table, TOOL } from './setup';

/** Deploys, and counts the requests of the next plan. */
async function noOpPlan(settings: {
  style: string;
  size: number;
  shape: string;
  rounds: number;
}): Promise<{ requests: number; seconds: number; review?: Cost }> {
  const server = await standIn(settings.size, 'folders');
  const name = `${settings.shape}-${settings.style}`;
  const [cwd, env] = [join(scratch, name, 'stacks/bench-0'), { GRAFANA_AUTH: server.token }];
  const synth = (change?: string): Promise<Cost> =>
    run(process.execPath, estate(name, { ...settings, referenced: true, url: server.url, change }));
  await synth();
  for (const args of [['init'], ['apply', '-auto-approve']]) await run(TOOL, args, env, cwd);
  server.clearRequests();
  const { seconds } = await run(TOOL, ['plan', '-detailed-exitcode'], env, cwd);
  const requests = server.requests.length;
  let review: Cost | undefined;
  if (name === 'teams-constructs') {
    await synth('holder');
    await run(TOOL, ['plan', '-out=tfplan'], env, cwd);
    writeFileSync(join(cwd, 'plan.json'), execFileSync(TOOL, ['show', '-json', 'tfplan'], { cwd, maxBuffer: 2 ** 30 }));
    [review] = await sideBySide(settings.rounds, [[CLI, 'review', join(cwd, 'plan.json')]]);
  }
  await server.stop();
  return { requests, seconds, review };
}

export async function plans(planTeams: number, rounds: number): Promise<void> {
  const rows: (string | number)[][] = [];
  let planReview: Cost | undefined;
  for (const [label, shape, size] of [
    ['1,000 holders of 20 roles', 'holders', 50],
    [`${planTeams} teams`, 'teams', planTeams],
  ] as const) {
    const [ours, byHand] = [
      await noOpPlan({ style: 'constructs', shape, size, rounds }),
      await noOpPlan({ style: 'by-hand', shape, size, rounds }),
    ];
    const cell = ({ requests, seconds }: typeof ours): string => `${requests} requests, ${seconds.toFixed(1)} s`;
    rows.push([label, cell(ours), cell(byHand), `${(byHand.requests / ours.requests).toFixed(1)}×`]);
    planReview ??= ours.review;
  }
  table(['No-op plan', 'Constructs', 'By hand', 'Fewer requests'], rows);
  console.log(`\nReview of a plan that adds one holder, at ${planTeams} teams: ${show(planReview)}`);
}

/** Each split is written as `TEAMSxSTACKS`. The stacks run one after another, as `cdktf deploy` runs them. */
export async function firstDeploys(splits: readonly string[]): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const split of splits) {
    const [size = 0, stacks = 1] = split.split('x').map(Number);
    const server = await standIn(size, 'teams');
    await run(process.execPath, estate(split, { size, stacks, url: server.url }));
    let seconds = 0;
    for (let index = 0; index < stacks; index++) {
      const cwd = join(scratch, split, `stacks/bench-${index}`);
      for (const args of [['init'], ['apply', '-auto-approve']])
        seconds += (await run(TOOL, args, { GRAFANA_AUTH: server.token }, cwd)).seconds;
    }
    await server.stop();
    rows.push([size, stacks, `${Math.round(seconds)} s`, `${(seconds / size).toFixed(2)} s`]);
  }
  table(['First deploy: teams', 'Stacks', 'Time', 'For each team'], rows);
}
