import * as z from 'zod/mini';
import { ALERTING_AREAS } from '../../../catalog/alerting-areas';
import { ORG_ROLES } from '../../../catalog/names';
import { ALL_RESOURCE_KINDS } from '../../../catalog/resource-kinds';
import { Version } from '../../../catalog/version';
import { NEWEST_MANIFEST_VERSION, type Manifest } from '../../../model/manifest';
import { DEFAULT_GRANTS, SEVERITIES } from '../../../model/model';
import type { PrincipalKey } from '../../../model/principal';
import { fromTemplate, mapStrings } from '../../../model/template';
import { InputError } from '../../../support/errors';
import { fields } from './block';

const string = z.string();
const optionalString = z.optional(z.string());
const flag = z.optional(z.boolean());
const some = <T extends z.ZodMiniType>(item: T): z.ZodMiniOptional<z.ZodMiniArray<T>> => z.optional(z.array(item));
const permission = z.object({ action: string, scope: string });
const key = z.custom<PrincipalKey>(
  (value) => typeof value === 'string' && /^(team|user|service-account|basic|group):/.test(value),
);

const target = z.object({
  version: string,
  edition: z.enum(['enterprise', 'oss']),
  editorsCanAdmin: flag,
  viewersCanEdit: flag,
  historyInAnnotations: flag,
  externalAlertmanager: flag,
  anonymous: z.optional(z.object({ role: z.enum(ORG_ROLES), orgId: z.number() })),
  pulled: flag,
  actions: some(z.object({ action: string, scopes: z.array(string), areas: some(z.enum(ALERTING_AREAS)) })),
  roles: some(z.object({ name: string, uid: optionalString, hidden: flag, permissions: some(permission) })),
});

const organization = z.object({
  id: z.number(),
  principals: some(
    z.object({
      key,
      id: optionalString,
      byId: flag,
      basicRole: z.optional(z.enum(ORG_ROLES)),
      formerNames: some(string),
      optional: flag,
    }),
  ),
  resources: some(
    z.object({
      kind: z.enum(ALL_RESOURCE_KINDS),
      uid: string,
      title: optionalString,
      parent: z.nullish(string),
      byName: flag,
      defaultGrants: z.optional(z.enum(DEFAULT_GRANTS)),
      optional: flag,
    }),
  ),
});

const instance = z.object({
  name: string,
  provider: string,
  addressPrefix: string,
  url: optionalString,
  defaultOrgId: z.number(),
  target,
  roles: some(
    z.object({ name: string, uid: optionalString, orgId: z.optional(z.number()), permissions: some(permission) }),
  ),
  organizations: some(organization),
  historyDataSources: some(string),
  acknowledgements: some(
    z.object({
      rule: string,
      orgId: z.optional(z.number()),
      holder: key,
      via: string,
      reason: string,
      scopes: some(string),
    }),
  ),
  customFindings: some(
    z.object({ rule: string, severity: z.enum(SEVERITIES), reason: string, holder: key, permissions: z.array(string) }),
  ),
});

const manifest = z.object({ formatVersion: z.literal([1, 2, 3]), stack: string, instances: z.array(instance) });

export function readManifest(value: unknown, place: string): Manifest | undefined {
  if (value === undefined) return undefined;
  const { formatVersion } = fields(value);
  if (typeof formatVersion === 'number' && formatVersion > NEWEST_MANIFEST_VERSION) {
    throw new InputError(`${place}: it was synthesized by a newer cdktf-grafana-rbac. Upgrade the package.`);
  }
  const parsed = manifest.safeParse(value);
  if (!parsed.success) {
    throw new InputError(
      `${place}: our manifest in it is damaged at ${parsed.error.issues[0]?.path.join('.') || 'its top'}. Synthesize it again.`,
    );
  }
  for (const { target } of parsed.data.instances) Version.parse(target.version);
  return mapStrings(parsed.data, fromTemplate);
}
