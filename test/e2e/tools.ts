import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { test } from 'vitest';
import { NEWEST_TESTED_PROVIDER } from '../../src/model/provider-release';

// What setup.ts found. Unit tests that only synthesize a `Rehearsal` run without it.

export const TOOL = process.env.TERRAFORM_BINARY_NAME ?? 'terraform';
export const IS_OPENTOFU = /tofu[^/\\]*$/.test(TOOL);
export const PROVIDER_VERSION = process.env.PROVIDER_VERSION ?? NEWEST_TESTED_PROVIDER;

export const hasProvider = (release: string) => PROVIDER_VERSION.localeCompare(release, 'en', { numeric: true }) >= 0;

/** The props of an instance that deploys with this provider. A recent one needs no pin, as in most apps. */
export const PIN = hasProvider('4.42.0') ? {} : { providerVersion: PROVIDER_VERSION };

/** For a test that needs this release of the provider. With an older one it is skipped, and its name says why. */
export function testFrom(release: string) {
  return (name: string, body: () => Promise<unknown>) =>
    hasProvider(release) ? test(name, body) : test.skip(`${name} (needs provider ${release})`, body);
}

/** An app from `init`, changed to deploy with this provider. */
export function withThisProvider(app: string): string {
  return app.replace(/providerVersion: '.*?'/, `providerVersion: '${PROVIDER_VERSION}'`);
}

/** What the review of a plan calls a team that the code does not name. Only the lookup of all teams has its name. */
export function unlistedTeam(server: StandInGrafana, name: string): string {
  return hasProvider('4.36.0') ? name : `#${server.state().teams.find((team) => team.name === name)!.id}`;
}
