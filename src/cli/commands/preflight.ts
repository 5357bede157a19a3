import { foldersToRead, rolesToRead } from '../../access/preflight/input';
import { checkDeploy } from '../../access/preflight/preflight';
import { EDITABLE_BASIC_ROLES, type EditableBasicRole } from '../../catalog/names';
import { MISSING_VARIABLE } from '../../model/conditions';
import { mentionedDashboards } from '../../model/mentions';
import { ProviderRelease } from '../../model/provider-release';
import { toJson } from '../../render/json';
import { preflightText } from '../../render/preflight';
import { readPreflightSnapshot } from '../../sources/live/preflight-snapshot';
import { declaringStacks, type DeclaringStack } from '../../sources/terraform/output/declaring-stacks';
import { readSynthesized } from '../../sources/terraform/output/synthesized';
import { readDeployed } from '../../sources/terraform/state';
import { InputError } from '../../support/errors';
import { quote } from '../../support/words';
import { writeWholeFile } from '../../support/write-file';
import { pickServer, withLiveClient } from '../live';
import { note, type Outcome } from '../outcome';

export interface PreflightOptions {
  readonly stack?: string;
  /** A file with the output of `terraform state pull`. */
  readonly state?: string;
  readonly requireRemoteState?: boolean;
  /** Where to write the variable of missing references. */
  readonly writeMissing?: string;
  readonly format: 'text' | 'json';
}

export async function preflight(dir: string, options: PreflightOptions): Promise<Outcome> {
  const { writeMissing } = options;
  if (writeMissing?.endsWith('.json') === false)
    throw new InputError(`${writeMissing}: Terraform reads such a file only if its name ends in .json. Give another.`);
  const code = pickServer(readSynthesized(dir, { stack: options.stack }));
  const stacks = declaringStacks(dir, code);
  if (options.requireRemoteState) refuseLocalState(stacks);
  const deployed = readDeployed(code, stacks, options);
  for (const each of deployed.notes) note(each);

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
  const verdict = checkDeploy({
    code,
    defaultOrgIds,
    providerRelease: providerReleaseOf(stacks),
    watchedRoles: watchedRoles(stacks),
    passesMissing: writeMissing !== undefined,
    live,
    deployed,
  });
  const { missingReferences } = verdict;
  // Terraform warns of a value for a variable that the stack does not declare.
  const variables = missingReferences.length > 0 ? { [MISSING_VARIABLE]: missingReferences } : {};
  if (writeMissing !== undefined) await writeWholeFile(writeMissing, toJson(variables), '--write-missing');
  return {
    output: options.format === 'json' ? toJson(verdict) : preflightText(verdict),
    negative: !verdict.deployable,
  };
}

function refuseLocalState(stacks: readonly DeclaringStack[]): void {
  const local = stacks.find(({ hasLocalState }) => hasLocalState);
  if (!local) return;
  throw new InputError(
    `The stack ${quote(local.name)} keeps its state in a local file, which a pipeline would lose. Give it a backend, such as S3Backend.`,
  );
}

/** The release that all these stacks pin, if they pin one. */
function providerReleaseOf(stacks: readonly DeclaringStack[]): ProviderRelease {
  const constraints = new Set(stacks.map(({ providerConstraint }) => providerConstraint));
  return ProviderRelease.of(constraints.size === 1 ? [...constraints][0] : undefined);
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
