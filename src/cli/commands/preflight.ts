import { foldersToRead, rolesToRead } from '../../access/preflight/input';
import { checkDeploy } from '../../access/preflight/preflight';
import { toJson } from '../../render/json';
import { preflightText } from '../../render/preflight';
import { declaringStacks } from '../../sources/terraform/declaring-stacks';
import { readDeployed } from '../../sources/terraform/state';
import { readPreflightSnapshot } from '../../sources/live/preflight-snapshot';
import { readSynthesized } from '../../sources/terraform/synthesized';
import { pickServer, withLiveClient } from '../live';
import { note, type Outcome } from '../outcome';

export interface PreflightOptions {
  readonly stack?: string;
  /** A file with the output of `terraform state pull`. */
  readonly state?: string;
  readonly format: 'text' | 'json';
}

export async function preflight(dir: string, options: PreflightOptions): Promise<Outcome> {
  const code = pickServer(readSynthesized(dir, { stack: options.stack }));
  const stacks = declaringStacks(dir, code);
  const deployed = readDeployed(code, stacks, options);
  for (const file of deployed.files) if (file !== options.state) note(`Using the state in ${file}.`);

  const orgIds = [...code.organizations, ...deployed.dropped.organizations].map(({ id }) => id);
  const live = await withLiveClient((client) =>
    readPreflightSnapshot(client, { orgIds, roles: rolesToRead(code, deployed), folders: foldersToRead(code) }),
  );
  const defaultOrgIds = stacks.flatMap(({ instances }) => instances.map(({ defaultOrgId }) => defaultOrgId));
  const verdict = checkDeploy({ code, defaultOrgIds, live, deployed });
  return {
    output: options.format === 'json' ? toJson(verdict) : preflightText(verdict),
    negative: !verdict.deployable,
  };
}
