import { NEWEST_RELEASE } from '../../../catalog/version';
import { route, type Call } from '../http/router';
import type { Estate } from '../store/estate';
import type { Organization } from '../store/organization';

export const INSTANCE_ROUTES = [
  route('GET /frontend/settings', frontendSettings),
  route('GET /org', currentOrganization),
  route('GET /orgs', listOrganizations),
];

/** The one route that needs no credentials. */
export function health(estate: Estate): object {
  return { database: 'ok', version: fullVersion(estate), commit: 'stand-in' };
}

function frontendSettings({ estate }: Call): object {
  const licensed = estate.catalog.version.isCloud ? 'Cloud' : 'Enterprise';
  const edition = estate.isLicensed ? licensed : 'Open Source';
  return { buildInfo: { version: fullVersion(estate), commit: 'stand-in', edition } };
}

function currentOrganization({ caller, organization }: Call): object {
  caller.require('orgs:read');
  return organizationJson(organization);
}

function listOrganizations({ caller, estate }: Call): object[] {
  caller.globally().require('orgs:read');
  const visible = caller.isGrafanaAdmin ? [...estate.organizations.values()] : [caller.organization];
  return visible.map(organizationJson);
}

function organizationJson({ id, name }: Organization): object {
  return { id, name };
}

function fullVersion({ catalog }: Estate): string {
  const version = catalog.version.isCloud ? NEWEST_RELEASE : catalog.target.version;
  return version.replace(/^v/, '').replace(/^\d+\.\d+(?![.\d])/, '$&.0');
}
