// Prints the tables of docs/performance.md.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { alertingPermissions } from '../src/catalog/alerting';
import { Catalog } from '../src/catalog/catalog';
import { run, sideBySide, type Cost } from './measure';

const { values: options } = parseArgs({
  options: {
    sizes: { type: 'string', default: '100,1000,10000' },
    'plan-teams': { type: 'string', default: '100' },
    rounds: { type: 'string', default: '3' },
  },
});
const [sizes, planTeams, rounds] = [
  options.sizes.split(',').map(Number),
  Number(options['plan-teams']),
  Number(options.rounds),
];
const CLI = join(__dirname, '../dist/cli/main.js');
const scratch = mkdtempSync(join(tmpdir(), 'grafana-rbac-bench-'));

const estate = (name: string, settings: object): string[] => [
  join(__dirname, 'estate.cjs'),
  JSON.stringify({ style: 'constructs', outdir: join(scratch, name), ...settings }),
];
const show = (cost?: Cost): string => (cost ? `${cost.seconds.toFixed(2)} s, ${Math.round(cost.megabytes)} MB` : '');

function table(headings: string[], rows: (string | number)[][]): void {
  console.log(
    `\n${[headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`,
  );
}

/** What the estate refers to and, if `deployed`, what it makes. */
async function standIn(size: number, deployed = false): Promise<StandInGrafana> {
  const server = await StandInGrafana.start();
  const catalog = Catalog.of({ version: '13.0', edition: 'enterprise' });
  const names = Array.from({ length: size }, (_, index) => `team-${index}`);
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  for (const name of [...names, 'sre', 'audit']) server.addTeam({ name });
  for (const uid of names) server.addFolder({ uid, title: uid });
  for (const [index, name] of deployed ? names.entries() : []) {
    const role = `custom:alerting:${name}:edit`;
    server.putRole({
      name: role,
      permissions: alertingPermissions(
        { access: 'edit', folders: [name], dataSources: ['mimir'], contactPoints: [] },
        catalog,
      ),
    });
    server.setHolders({ role, holders: [name, names[(index + 1) % size], 'sre'].map((team) => `team:${team}`) });
    server.setGrants({ folder: name }, {});
  }
  if (deployed) server.setHolders({ role: 'fixed:datasources:explorer', holders: names.map((name) => `team:${name}`) });
  return server;
}

async function costsAt(size: number): Promise<Map<string, Cost | undefined>> {
  const [base, changes] = [join(scratch, 'base'), ['holder', 'viewer', 'everybody']];
  const synthesis = await sideBySide(rounds, [estate('base', { size }), estate('by-hand', { size, style: 'by-hand' })]);
  for (const change of changes) await run(process.execPath, estate(change, { size, change }));
  const server = await standIn(size, true);
  const commands = [
    ...changes.map((change) => [CLI, 'review', base, join(scratch, change)]),
    [CLI, 'report', base, '--out', join(scratch, 'report.html')],
    [CLI, 'import'],
  ];
  const costs = [
    ...synthesis,
    ...(await sideBySide(rounds, commands, { GRAFANA_URL: server.url, GRAFANA_AUTH: server.token })),
  ];
  await server.stop();
  const labels = [
    'Synthesis',
    'Synthesis by hand',
    'Review, one holder added',
    'Review, Viewer edited',
    "Review, everybody's role swapped",
    'Report',
    'Import',
  ];
  return new Map(labels.map((label, index) => [label, costs[index]]));
}

/** Deploys, and counts the requests of the next plan. */
async function noOpPlan(settings: {
  style: string;
  size: number;
  shape: string;
}): Promise<{ requests: number; seconds: number; review?: Cost }> {
  const server = await standIn(settings.size);
  const name = `${settings.shape}-${settings.style}`;
  const [cwd, env] = [join(scratch, name, 'stacks/bench'), { GRAFANA_AUTH: server.token }];
  const synth = (change?: string): Promise<Cost> =>
    run(process.execPath, estate(name, { ...settings, referenced: true, url: server.url, change }));
  await synth();
  for (const args of [['init'], ['apply', '-auto-approve']]) await run('terraform', args, env, cwd);
  server.clearRequests();
  const { seconds } = await run('terraform', ['plan', '-detailed-exitcode'], env, cwd);
  const requests = server.requests.length;
  let review: Cost | undefined;
  if (name === 'teams-constructs') {
    await synth('holder');
    await run('terraform', ['plan', '-out=tfplan'], env, cwd);
    writeFileSync(
      join(cwd, 'plan.json'),
      execFileSync('terraform', ['show', '-json', 'tfplan'], { cwd, maxBuffer: 2 ** 30 }),
    );
    [review] = await sideBySide(rounds, [[CLI, 'review', join(cwd, 'plan.json')]]);
  }
  await server.stop();
  return { requests, seconds, review };
}

async function plans(): Promise<void> {
  const rows: (string | number)[][] = [];
  let planReview: Cost | undefined;
  for (const [label, shape, size] of [
    ['1,000 holders of 20 roles', 'holders', 50],
    [`${planTeams} teams`, 'teams', planTeams],
  ] as const) {
    const [ours, byHand] = [
      await noOpPlan({ style: 'constructs', shape, size }),
      await noOpPlan({ style: 'by-hand', shape, size }),
    ];
    const cell = ({ requests, seconds }: typeof ours): string => `${requests} requests, ${seconds.toFixed(1)} s`;
    rows.push([label, cell(ours), cell(byHand), `${(byHand.requests / ours.requests).toFixed(1)}×`]);
    planReview ??= ours.review;
  }
  table(['No-op plan', 'Constructs', 'By hand', 'Fewer requests'], rows);
  console.log(`\nReview of a plan that adds one holder, at ${planTeams} teams: ${show(planReview)}`);
}

async function main(): Promise<void> {
  console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0]?.model}; the median of ${rounds} runs.`);
  const starts = await sideBySide(21, [
    ['-e', '0'],
    [CLI, '--help'],
    [CLI, 'roles'],
  ]);
  const rows = starts.map(({ seconds }, index) => [
    ['node -e 0', 'grafana-rbac --help', 'grafana-rbac roles'][index] ?? '',
    `${Math.round(seconds * 1000)} ms`,
    `${(seconds / (starts[0]?.seconds ?? 1)).toFixed(1)}×`,
  ]);
  table(['Start', 'Time', 'Against bare Node'], rows);

  const columns: Map<string, Cost | undefined>[] = [];
  for (const size of sizes) columns.push(await costsAt(size));
  const growth = (smaller?: Cost, larger?: Cost): string =>
    smaller && larger
      ? `${(larger.seconds / smaller.seconds).toFixed(1)}×, ${(larger.megabytes / smaller.megabytes).toFixed(1)}×`
      : '';
  table(
    ['Teams', ...sizes.map(String), 'Last step: time, memory'],
    [...(columns[0]?.keys() ?? [])].map((label) => [
      label,
      ...columns.map((column) => show(column.get(label))),
      growth(columns.at(-2)?.get(label), columns.at(-1)?.get(label)),
    ]),
  );
  if (planTeams === 0) return;
  if (spawnSync('terraform', ['-help']).error) console.log('\nThe plans were skipped: Terraform is not on the PATH.');
  else await plans();
}

main()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  })
  .finally(() => rmSync(scratch, { recursive: true, force: true }));
