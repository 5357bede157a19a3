import { MISSING_VARIABLE } from '../model/conditions';
import { MANIFEST_VARIABLE, manifestVersionOf, type Manifest } from '../model/manifest';
import type { AccessModel } from '../model/model';
import { RoleIndex } from '../model/roles';
import { Addresses, type InstanceSettings } from './addresses';
import { emitAdoptionGate } from './adoption-gate';
import { emitBasicRoles } from './basic-roles';
import type { Body, Configuration } from './configuration';
import { emitHolderList } from './holder-lists';
import { instanceManifest } from './manifest';
import { conditionsOfIds } from './presence';
import { emitPrincipals } from './principals';
import { emitResources } from './resources';
import { emitRole } from './roles';
import { emitSkippedWarning } from './skipped';
import { OrganizationWriter } from './writer';

export interface InstanceModel {
  readonly settings: InstanceSettings;
  /** Merged, and free of errors. */
  readonly model: AccessModel;
}

/** `removed` blocks and `for_each` on imports came with Terraform 1.7. 1.10.0 refuses the latter as we use it. */
export function terraformVersions(configuration: Configuration): string {
  return configuration.hasConditionalImport ? '>= 1.7, != 1.10.0' : '>= 1.7';
}

export function emitInstance(configuration: Configuration, { model, settings }: InstanceModel): void {
  const addressesIn = (orgId = settings.defaultOrgId): Addresses => new Addresses(settings, orgId);
  const roles = new RoleIndex(model);
  emitBasicRoles(configuration, addressesIn(), model);
  const adoptionGate = emitAdoptionGate(configuration, addressesIn(), model.roles);
  const conditionsOf = conditionsOfIds(model, settings);
  for (const role of model.roles) emitRole(configuration, addressesIn(role.orgId), role, conditionsOf);
  for (const organization of model.organizations) {
    const writer = new OrganizationWriter(configuration, addressesIn(organization.id), organization);
    emitPrincipals(writer);
    emitResources(writer);
    emitSkippedWarning(writer);
    for (const list of organization.holderLists)
      emitHolderList(writer, list, roles.custom(organization.id, list), adoptionGate);
  }
}

export function variables(stack: string, instances: readonly InstanceModel[]): Body {
  const manifests = instances.map(({ model, settings }) => instanceManifest(model, settings));
  const manifest: Manifest = { formatVersion: manifestVersionOf(manifests), stack, instances: manifests };
  const organizations = instances.flatMap(({ model }) => model.organizations);
  const resources = organizations.flatMap((each) => each.resources).filter(({ optional }) => optional);
  const hasOptional =
    resources.length > 0 || organizations.some(({ principals }) => principals.some((each) => each.optional));
  const dashboards = resources.some(({ kind }) => kind === 'dashboard') ? ', dashboards' : '';
  const description = `The optional users, service accounts${dashboards} and data sources that Grafana lacks, which the deploy skips.`;
  return {
    [MANIFEST_VARIABLE]: { description: 'Read by grafana-rbac. Terraform does not use it.', default: manifest },
    ...(hasOptional && { [MISSING_VARIABLE]: { description, type: 'list(string)', default: [] } }),
  };
}
