import type { Target } from '../../../catalog/catalog';
import type { AccessModel } from '../../../model/model';
import { groupBy } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { placeOf } from '../../../support/text-file';
import { modelsAfter } from '../comparison/comparisons';
import type { PlannedServer } from '../comparison/planned-block';
import { fields, type Values } from '../syntax/block';
import { isState, readTerraformJson, toPlan } from './file';
import { readPlan } from './read-plan';
import { STATE_REMEDY, storedInstances } from './state-file';

const SHOWN_STATE =
  '"terraform show -json" of a state does not tell provider configurations apart, so all are taken for one Grafana. "terraform state pull" does.';
const SEVERAL_PROVIDERS =
  'A state does not say which provider configurations reach one Grafana, so each is answered for by itself. A plan does.';

/** One model for each Grafana in a state, or in a plan as it is once applied. `fallback` is the one to assume. */
export function readPlanOrState(path: string, fallback: Target): AccessModel[] {
  const json = readTerraformJson(path);
  const place = placeOf(path);
  const source = isState(json) ? 'state' : 'plan';
  const servers =
    source === 'state' ? serversInState(json, place, fallback) : readPlan(toPlan(json, place), place, fallback);
  if (servers.length === 0) throw new InputError(`${place}: this ${source} has no resource of the Grafana provider.`);
  const assumed = `The ${source} does not say which Grafana it is for, so ${fallback.version} Enterprise is assumed. --grafana sets the version.`;
  const noted = servers.map((server) =>
    server.statements.later.length > 0 ? server : { ...server, notes: [assumed, ...server.notes] },
  );
  return modelsAfter(noted).map((model) => ({ ...model, source }));
}

/** A state is read as a plan that changes nothing. */
function serversInState(json: Values, place: string, fallback: Target): PlannedServer[] {
  const read = (values: unknown, notes: readonly string[]): PlannedServer[] =>
    readPlan({ format_version: '1.0', prior_state: { values }, complete: true }, place, fallback).map((server) => ({
      ...server,
      notes,
    }));
  if (!('lineage' in json)) {
    if (typeof json.format_version !== 'string' || !/^(0\.[12]|1\.\d+)$/.test(json.format_version))
      throw new InputError(`${place}: this state format is not one that we know. ${STATE_REMEDY}`);
    return read(fields(json.values), [SHOWN_STATE]);
  }
  const byProvider = groupBy(storedInstances(json, place), ({ provider }) => provider);
  return [...byProvider].flatMap(([provider, own]) => {
    const resources = own.map((instance) => ({ ...instance, sensitive_values: instance.sensitive }));
    const notes = byProvider.size > 1 ? [SEVERAL_PROVIDERS] : [];
    return read({ root_module: { resources } }, notes).map((server) => ({ ...server, name: `provider ${provider}` }));
  });
}
