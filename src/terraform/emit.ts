import { MANIFEST_VARIABLE, MANIFEST_VERSION, type Manifest } from '../model/manifest';
import type { AccessModel } from '../model/model';
import { RoleIndex } from '../model/roles';
import { Addresses, type InstanceSettings } from './addresses';
import { emitAdoptionGate } from './adoption-gate';
import { emitBasicRoles } from './basic-roles';
import type { Body, Configuration } from './configuration';
import { emitHolderList } from './holder-lists';
import { instanceManifest } from './manifest';
import { emitPrincipals } from './principals';
import { emitResources } from './resources';
import { emitRole } from './roles';
import { OrganizationWriter } from './writer';

export interface InstanceModel {
  readonly settings: InstanceSettings;
  /** Merged, and free of errors. */
  readonly model: AccessModel;
}

/** `removed` blocks and `for_each` on imports came with Terraform 1.7. */
export const TERRAFORM_VERSIONS = '>= 1.7';

export function emitInstance(configuration: Configuration, { model, settings }: InstanceModel): void {
  const addressesIn = (orgId = settings.defaultOrgId): Addresses => new Addresses(settings, orgId);
  const roles = new RoleIndex(model);
  emitBasicRoles(configuration, addressesIn(), model);
  const adoptionGate = emitAdoptionGate(configuration, addressesIn(), model.roles);
  for (const role of model.roles) emitRole(configuration, addressesIn(role.orgId), role);
  for (const organization of model.organizations) {
    const writer = new OrganizationWriter(configuration, addressesIn(organization.id), organization);
    emitPrincipals(writer);
    emitResources(writer);
    for (const list of organization.holderLists)
      emitHolderList(writer, list, roles.custom(organization.id, list), adoptionGate);
  }
}

export function manifestVariable(stack: string, instances: readonly InstanceModel[]): Body {
  const manifest: Manifest = {
    formatVersion: MANIFEST_VERSION,
    stack,
    instances: instances.map(({ model, settings }) => instanceManifest(model, settings)),
  };
  return {
    [MANIFEST_VARIABLE]: { description: 'Read by grafana-rbac. Terraform does not use it.', default: manifest },
  };
}
