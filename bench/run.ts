// Prints the tables of docs/performance.md.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { run, sideBySide, type Cost } from './measure';
import { CLI, estate, scratch, show, standIn, table, TOOL } from './setup';
import { firstDeploys, plans } from './terraform';

const { values: options } = parseArgs({
  options: {
    sizes: { type: 'string', default: '100,1000,10000' },
    'plan-teams': { type: 'string', default: '100' },
    deploys: { type: 'string', default: '100x1,200x1,300x1,1000x10' },
    rounds: { type: 'string', default: '5' },
  },
});
const [sizes, planTeams, rounds] = [
  options.sizes.split(',').map(Number),
  Number(options['plan-teams']),
  Number(options.rounds),
];

async function costsAt(size: number): Promise<Map<string, Cost | undefined>> {
  const [base, changes] = [join(scratch, 'base'), ['holder', 'viewer', 'everybody']];
  const synthesis = await sideBySide(rounds, [estate('base', { size }), estate('by-hand', { size, style: 'by-hand' })]);
  for (const change of changes) await run(process.execPath, estate(change, { size, change }));
  const [members, everybody] = [join(scratch, 'members'), join(scratch, 'team-of-everybody')];
  await run(process.execPath, estate('members', { size, shape: 'members' }));
  await run(process.execPath, estate('team-of-everybody', { size, shape: 'members', everybody: true }));
  await run(process.execPath, estate('edited', { size, shape: 'members', everybody: true, change: 'holder' }));
  const server = await standIn(size, 'everything');
  const commands = [
    ...changes.map((change) => [CLI, 'review', base, join(scratch, change)]),
    [join(__dirname, 'parse-only.cjs'), base, join(scratch, 'holder')],
    [CLI, 'report', base, '--out', join(scratch, 'report.html')],
    [CLI, 'import'],
    ...[members, everybody].map((directory) => [CLI, 'show', directory]),
    ...[members, everybody].map((directory) => [CLI, 'report', directory, '--out', `${directory}.html`]),
    [CLI, 'who-can', 'edit-rules', 'team-0', '--dir', everybody],
    [CLI, 'review', everybody, join(scratch, 'edited')],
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
    'Only parsing both inputs',
    'Report',
    'Import',
    'Show, members',
    'Show, team of everybody',
    'Report, members',
    'Report, team of everybody',
    'Who-can, team of everybody',
    'Review, team of everybody',
  ];
  return new Map(labels.map((label, index) => [label, costs[index]]));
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
  const ratio = (column: Map<string, Cost | undefined>, ours: string, theirs: string): string =>
    ((column.get(ours)?.seconds ?? NaN) / (column.get(theirs)?.seconds ?? NaN)).toFixed(2);
  table(
    ['Teams', ...sizes.map(String)],
    [
      ['Synthesis against by hand', ...columns.map((each) => ratio(each, 'Synthesis', 'Synthesis by hand'))],
      [
        'Review against only parsing',
        ...columns.map((each) => ratio(each, 'Review, one holder added', 'Only parsing both inputs')),
      ],
      ...['Show', 'Report'].map((command) => [
        `${command}, with a team of everybody against without`,
        ...columns.map((each) => ratio(each, `${command}, team of everybody`, `${command}, members`)),
      ]),
    ],
  );

  const proofSizes = ['50', '200'];
  const proofs = await sideBySide(
    rounds,
    proofSizes.map((size) => [join(__dirname, 'isolation.cjs'), size]),
  );
  table(['Teams', ...proofSizes], [['Proving every folder isolated', ...proofs.map(show)]]);

  if (spawnSync(TOOL, ['-help']).error) return console.log(`\n${TOOL} is not on the PATH, so nothing was deployed.`);
  if (planTeams > 0) await plans(planTeams, rounds);
  if (options.deploys !== '') await firstDeploys(options.deploys.split(','));
}

main()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  })
  .finally(() => rmSync(scratch, { recursive: true, force: true }));
