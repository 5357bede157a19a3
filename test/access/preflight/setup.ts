import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GrafanaInstanceProps } from 'cdktf-grafana-rbac';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { expect } from 'vitest';
import type { PreflightOutput } from '../../../src/access/preflight/verdict';
import { permissionKey } from '../../../src/catalog/permission';
import { preflight } from '../../../src/cli/commands/preflight';
import { Rehearsal, type Declare } from '../../e2e/terraform';

export type StateEntry = [address: string, attributes: object, provider?: string];

/** In the form that `terraform state pull` prints. */
export function stateText(entries: StateEntry[]): string {
  const resources = entries.map(([address, attributes, alias = 'grafana']) => ({
    mode: address.startsWith('data.') ? 'data' : 'managed',
    type: address.split('.').at(-2),
    name: address.split('.').at(-1),
    provider: `provider["registry.terraform.io/grafana/grafana"].${alias}`,
    instances: [{ attributes }],
  }));
  return JSON.stringify({ version: 4, resources });
}

/** Synthesizes the declarations, and judges their deploy to the server. */
export async function judge(
  server: StandInGrafana,
  declare: Declare,
  { state, ...props }: Partial<GrafanaInstanceProps> & { state?: StateEntry[] } = {},
) {
  const rehearsal = new Rehearsal(server, props);
  rehearsal.synth(declare);
  const path = state && join(rehearsal.root, 'pulled.json');
  if (path) writeFileSync(path, stateText(state));
  const { output, negative } = await preflight(rehearsal.outdir, { state: path, format: 'json' });
  const verdict: PreflightOutput = JSON.parse(output);
  expect(negative).toBe(!verdict.deployable);
  const messages = (level: string) => verdict.problems.filter((p) => p.level === level).map(({ message }) => message);
  const keys = (level: string) => verdict.missingPermissions.filter((p) => p.level === level).map(permissionKey);
  return {
    ...verdict,
    output,
    errors: messages('error'),
    warnings: messages('warning'),
    lacks: keys('error'),
    mayLack: keys('warning'),
  };
}

export const containing = (...texts: string[]) => texts.map((text) => expect.stringContaining(text));
