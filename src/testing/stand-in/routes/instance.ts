import { NEWEST_RELEASE } from '../../../catalog/version';
import { route, type Call } from '../http/router';
import { enabledFeatures } from '../licence';
import type { ServerStore } from '../store/server-store';
import type { Organization } from '../store/organization';
import { namespaceOf } from './notifications';

export const INSTANCE_ROUTES = [
  route('GET /frontend/settings', frontendSettings),
  route('GET /org', currentOrganization),
  route('GET /orgs', listOrganizations),
];

/** The one route that needs no credentials. */
export function health(store: ServerStore): object {
  return { database: 'ok', version: fullVersion(store), commit: 'stand-in' };
}

function frontendSettings(call: Call): object {
  const { store } = call;
  const licensed = store.catalog.version.isCloud ? 'Cloud' : 'Enterprise';
  const edition = store.isLicensed ? licensed : 'Open Source';
  return {
    buildInfo: { version: fullVersion(store), commit: 'stand-in', edition },
    namespace: namespaceOf(call),
    anonymousEnabled: store.settings.anonymousRole !== undefined,
    licenseInfo: { enabledFeatures: enabledFeatures(store) },
  };
}

function currentOrganization({ caller, organization }: Call): object {
  caller.require('orgs:read');
  return organizationJson(organization);
}

function listOrganizations({ caller, store }: Call): object[] {
  caller.globally().require('orgs:read');
  const visible = caller.isGrafanaAdmin ? [...store.organizations.values()] : [caller.organization];
  return visible.map(organizationJson);
}

function organizationJson({ id, name }: Organization): object {
  return { id, name };
}

function fullVersion({ catalog }: ServerStore): string {
  const version = catalog.version.isCloud ? NEWEST_RELEASE : catalog.target.version;
  return version.replace(/^v/, '').replace(/^\d+\.\d+(?![.\d])/, '$&.0');
}
