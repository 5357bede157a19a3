import * as z from 'zod/mini';
import { isRecord } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { parseJsonFile } from '../../../support/json-file';
import { placeOf, readText } from '../../../support/text-file';
import { items, type Values } from '../syntax/block';
import { isEncrypted, LARGEST_TERRAFORM_FILE, limitResources } from '../syntax/json-file';

const SHOW = 'terraform show -json tfplan > plan.json';
const REMEDY = `Run "terraform plan -out tfplan", then "${SHOW}".`;

const values = z.custom<Record<string, unknown>>(isRecord);
const resourceChange = z.object({
  address: z.string(),
  previous_address: z.optional(z.string()),
  module_address: z.optional(z.string()),
  mode: z.string(),
  type: z.string(),
  name: z.string(),
  index: z.optional(z.unknown()),
  deposed: z.optional(z.unknown()),
  action_reason: z.optional(z.unknown()),
  change: z.object({
    actions: z.array(z.string()).check(z.minLength(1)),
    before: z.nullish(values),
    after: z.nullish(values),
    after_unknown: z.optional(z.unknown()),
    before_sensitive: z.optional(z.unknown()),
    after_sensitive: z.optional(z.unknown()),
    importing: z.optional(z.unknown()),
  }),
});
const plan = z.object({
  format_version: z.string(),
  resource_changes: z.nullish(z.array(resourceChange)),
  resource_drift: z.nullish(z.array(resourceChange)),
  deferred_changes: z.nullish(
    z.array(z.object({ resource_change: z.object({ address: z.string(), type: z.string() }) })),
  ),
  prior_state: z.optional(z.unknown()),
  configuration: z.optional(z.unknown()),
  variables: z.optional(z.unknown()),
  checks: z.optional(z.unknown()),
  errored: z.optional(z.boolean()),
  /** OpenTofu does not write it. */
  complete: z.optional(z.boolean()),
});

export type Plan = z.infer<typeof plan>;
export type ResourceChange = z.infer<typeof resourceChange>;

/** Reads `terraform show -json` of a saved plan, from a file or from `-`. */
export function readPlanFile(path: string): Plan {
  return toPlan(readTerraformJson(path), placeOf(path));
}

export function parsePlan(text: string, place: string): Plan {
  return toPlan(parseTerraformJson(text, place), place);
}

/** A plan or a state. */
export function readTerraformJson(path: string): Values {
  const text = readText(path, LARGEST_TERRAFORM_FILE, `Pass the file from "${SHOW}".`);
  return parseTerraformJson(text, placeOf(path));
}

export function isState(json: Values): boolean {
  if ('planned_values' in json || 'resource_changes' in json) return false;
  return 'lineage' in json || 'values' in json || Object.keys(json).join() === 'format_version';
}

const refusal = (place: string, fault: string): InputError => new InputError(`${place}: ${fault}. ${REMEDY}`);

function parseTerraformJson(text: string, place: string): Values {
  if (/^\s*\{\s*"@level"/.test(text)) throw refusal(place, 'this is the log of "terraform plan -json", not a plan');
  const json = parseJsonFile(text, place, REMEDY);
  if (!isRecord(json)) throw refusal(place, 'this is not a Terraform plan');
  if (isEncrypted(json)) {
    throw new InputError(
      `${place}: OpenTofu has encrypted this file. Run "tofu show -json tfplan > plan.json" in the stack's directory, or "tofu state pull" for a state, and pass that file.`,
    );
  }
  return json;
}

export function toPlan(json: Values, place: string): Plan {
  const refuse = (fault: string): InputError => refusal(place, fault);
  if (!('planned_values' in json || 'resource_changes' in json)) {
    if (isState(json)) throw refuse('this is a Terraform state, not a plan');
    if ('terraform' in json || 'stacks' in json)
      throw refuse('this is synthesized output; pass its directory, or to review it, pass two directories');
    throw refuse('this is not a Terraform plan');
  }
  limitResources(items(json.resource_changes)?.length ?? 0, place);
  const parsed = plan.safeParse(json);
  if (!parsed.success) throw refuse(`the plan is damaged at ${parsed.error.issues[0]?.path.join('.')}`);
  if (!/^(0\.[12]|1\.\d+)$/.test(parsed.data.format_version)) {
    throw new InputError(`${place}: this plan format is not one that we know. Upgrade cdktf-grafana-rbac.`);
  }
  if (parsed.data.errored)
    throw refuse('planning failed, so this plan is not the whole change. Mend the error that Terraform printed');
  return parsed.data;
}
