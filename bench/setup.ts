import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { alertingPermissions } from '../src/catalog/alerting';
import { Catalog } from '../src/catalog/catalog';
import type { Cost } from './measure';

export const CLI = join(__dirname, '../dist/cli/main.js');
export const TOOL = process.env.TERRAFORM_BINARY_NAME ?? 'terraform';
export const scratch = mkdtempSync(join(tmpdir(), 'grafana-rbac-bench-'));

export const estate = (name: string, settings: object): string[] => [
  join(__dirname, 'estate.cjs'),
  JSON.stringify({ style: 'constructs', outdir: join(scratch, name), ...settings }),
];
export const show = (cost?: Cost): string =>
  cost ? `${cost.seconds.toFixed(2)} s, ${Math.round(cost.megabytes)} MB` : '';

export function table(headings: string[], rows: (string | number)[][]): void {
  console.log(
    `\n${[headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`,
  );
}

/** A server that has the estate's teams, or its folders too, or all that it deploys. */
export async function standIn(size: number, has: 'teams' | 'folders' | 'everything'): Promise<StandInGrafana> {
  const deployed = has === 'everything';
  const server = await StandInGrafana.start();
  const catalog = Catalog.of({ version: '13.0', edition: 'enterprise' });
  const names = Array.from({ length: size }, (_, index) => `team-${index}`);
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  for (const name of [...names, 'sre', 'audit']) server.addTeam({ name });
  for (const uid of has === 'teams' ? [] : names) server.addFolder({ uid, title: uid });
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
