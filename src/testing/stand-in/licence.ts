import { InputError } from '../../support/errors';
import { listOf, quote } from '../../support/words';
import type { Route } from './http/router';
import type { StandInLicensedFeature } from './props';
import { Refusal } from './refusal';
import type { ServerStore } from './store/server-store';

const GRAFANA_NAMES: Readonly<Record<StandInLicensedFeature, readonly string[]>> = {
  roles: ['accesscontrol', 'accesscontrol.enforcement'],
  'team sync': ['teamsync', 'teamgroupsync'],
  'data source grants': ['dspermissions', 'dspermissions.enforcement'],
};
const FEATURES = Object.keys(GRAFANA_NAMES) as StandInLicensedFeature[];

export function refuseUnknownFeatures(unlicensed: readonly StandInLicensedFeature[]): void {
  if (Array.isArray(unlicensed) && unlicensed.every((feature: string) => Object.hasOwn(GRAFANA_NAMES, feature))) return;
  throw new InputError(`Give "unlicensed" as a list of ${listOf(FEATURES.map(quote), Infinity, 'or')}.`);
}

/** As `licenseInfo` has them in the frontend settings. */
export function enabledFeatures({ isLicensed, settings }: ServerStore): Record<string, boolean> {
  const enabled = FEATURES.filter((feature) => isLicensed && !settings.unlicensed.includes(feature));
  return Object.fromEntries(enabled.flatMap((feature) => GRAFANA_NAMES[feature]).map((name) => [name, true]));
}

/** Open source lacks the routes. Enterprise has them, and refuses those that its licence leaves out. */
export function underLicence(store: ServerStore, feature: StandInLicensedFeature, routes: readonly Route[]): Route[] {
  if (!store.isLicensed) return [];
  return routes.map((each) => (store.settings.unlicensed.includes(feature) ? { ...each, handle: refuse } : each));
}

function refuse(): never {
  throw new Refusal(403, 'Unlicensed');
}
