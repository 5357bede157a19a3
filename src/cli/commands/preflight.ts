import { foldersToRead, rolesToRead } from '../../access/preflight/input';
import { checkDeploy } from '../../access/preflight/preflight';
import { EDITABLE_BASIC_ROLES, type EditableBasicRole } from '../../catalog/names';
import { mentionedDashboards } from '../../model/mentions';
import { toJson } from '../../render/json';
import { preflightText } from '../../render/preflight';
import { declaringStacks, type DeclaringStack } from '../../sources/terraform/declaring-stacks';
import { fields, text } from '../../sources/terraform/block';
import { readStackFiles } from '../../sources/terraform/stack-files';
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
    readPreflightSnapshot(client, {
      orgIds,
      roles: rolesToRead(code, deployed),
      folders: foldersToRead(code),
      dashboards: mentionedDashboards(code, deployed.dropped),
      kinds: new Set(code.organizations.flatMap(({ resources }) => resources.map(({ kind }) => kind))),
    }),
  );
  const defaultOrgIds = stacks.flatMap(({ instances }) => instances.map(({ defaultOrgId }) => defaultOrgId));
  const legacyProvider = usesLegacyProvider(dir, stacks);
  const verdict = checkDeploy({
    code,
    defaultOrgIds,
    legacyProvider,
    watchedRoles: watchedRoles(stacks),
    live,
    deployed,
  });
  return {
    output: options.format === 'json' ? toJson(verdict) : preflightText(verdict),
    negative: !verdict.deployable,
  };
}

function usesLegacyProvider(dir: string, stacks: readonly DeclaringStack[]): boolean {
  return readStackFiles(dir)
    .filter((file) => stacks.some(({ name }) => name === file.name))
    .map(({ configuration }) => fields(fields(fields(configuration.terraform).required_providers).grafana))
    .every(({ version }) => text(version) === '4.33.0');
}

/** Synthesized output shows `adopt` on a basic role only by lacking the marker that watches its record. */
function watchedRoles(stacks: readonly DeclaringStack[]): EditableBasicRole[] {
  const addresses = stacks.flatMap(({ instances, keptAddresses }) =>
    [...keptAddresses].filter((address) =>
      instances.some(({ addressPrefix }) => address.startsWith(`terraform_data.${addressPrefix}basic_`)),
    ),
  );
  return EDITABLE_BASIC_ROLES.filter((role) => {
    const marker = new RegExp(`_basic_${role.toLowerCase().replace(' ', '-')}(--\\w+)?__recorded$`);
    return addresses.some((address) => marker.test(address));
  });
}
