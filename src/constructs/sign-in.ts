import { Token } from 'cdktf';
import { findOrgRole, ORG_ROLES, type OrgRole } from '../catalog/names';
import { isRecord } from '../support/collections';
import { choiceOf, didYouMean, quote } from '../support/words';
import { mistake } from './private/diagnostics/mistake';

/** Who gets which basic role, for `signInRoleSettings`. */
export interface SignInRoleOptions {
  /** The claim that lists a person's groups: `groups`, a path such as `realm_access.roles`, or a URL. */
  readonly groupsClaim: string;
  /** The groups of each role. Somebody in several gets the highest. */
  readonly roles: Readonly<Partial<Record<OrgRole, readonly string[]>>>;
  /** The role of everybody else, or `'refuse'` to keep them out. */
  readonly otherwise: OrgRole | 'refuse';
}

/** Two settings of generic OAuth or Okta, by their names in `grafana_sso_settings`, grafana.ini and Helm values. */
export interface SignInRoleSettings {
  /** A JMESPath expression that gives the role. */
  readonly role_attribute_path: string;
  /** Whether Grafana refuses those for whom the expression gives none. */
  readonly role_attribute_strict: boolean;
}

const OPTIONS = ['groupsClaim', 'roles', 'otherwise'];
const OTHERWISE = [...ORG_ROLES, 'refuse'];

/**
 * Writes the settings that give groups their basic role at sign-in. A group matches only as a whole. It makes no
 * resource: put the result in your own.
 *
 * @example
 * const settings = signInRoleSettings({
 *   groupsClaim: 'groups',
 *   roles: { Admin: ['grafana-admins'], Editor: ['engineers'] },
 *   otherwise: 'Viewer',
 * });
 */
export function signInRoleSettings(options: SignInRoleOptions): SignInRoleSettings {
  checkOptions(options);
  const { groupsClaim, roles, otherwise } = options;
  // With [*], a claim that is text or missing is an error. Without, "admin" would be found in "not-admin".
  const list = `${claimPath(groupsClaim)}[*]`;
  const clauses = ORG_ROLES.toReversed().flatMap((role) =>
    [...new Set(roles[role])].map((group) => `contains(${list}, ${literal(group)}) && '${role}'`),
  );
  if (clauses.length === 0) throw refusal('"roles" names no group. Give a role at least one.');
  return {
    role_attribute_path: [...clauses, ...(otherwise === 'refuse' ? [] : [`'${otherwise}'`])].join(' || '),
    // After that error Grafana would give its default role, which is more than None.
    role_attribute_strict: otherwise === 'refuse' || otherwise === 'None',
  };
}

function checkOptions(options: unknown): void {
  if (!isRecord(options) || !isRecord(options.roles)) throw refusal('pass { groupsClaim, roles, otherwise }.');
  const stray = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (stray !== undefined) throw refusal(`there is no option ${quote(stray)}.${didYouMean(stray, OPTIONS)}`);
  checkText('groupsClaim', options.groupsClaim);
  if ([options.otherwise, ...Object.keys(options.roles)].some((role) => /^grafana ?admin$/i.test(String(role))))
    throw refusal(
      'whoever manages a group could then take over the whole server. Write "Admin", and name server admins in Grafana.',
    );
  if (!OTHERWISE.some((each) => each === options.otherwise))
    throw refusal(`"otherwise" must be ${choiceOf(OTHERWISE)}.`);
  for (const [role, groups = []] of Object.entries(options.roles)) {
    if (!findOrgRole(role)) throw refusal(`${quote(role)} is not a basic role. Write ${choiceOf(ORG_ROLES)}.`);
    if (!Array.isArray(groups)) throw refusal(`"roles.${role}" must be a list of groups.`);
    for (const group of groups) checkText(`roles.${role}`, group);
  }
}

function checkText(field: string, value: unknown): void {
  if (typeof value !== 'string' || value.trim() === '') throw refusal(`"${field}" takes text that is not empty.`);
  if (Token.isUnresolved(value) || value.startsWith('#{TfToken['))
    throw refusal(`"${field}" holds a token, whose text could not be quoted. Write the name itself.`);
}

function refusal(message: string): Error {
  return mistake(`signInRoleSettings: ${message}`);
}

function claimPath(claim: string): string {
  const names = /[:/]/.test(claim) ? [claim] : claim.split('.');
  if (names.includes('')) throw refusal('"groupsClaim" has an empty part. Write it like "realm_access.roles".');
  return names.map((name) => (/^[A-Za-z_]\w*$/.test(name) ? name : quoted(name))).join('.');
}

function literal(text: string): string {
  return quoted(text) === `"${text}"` ? `'${text}'` : `\`${quoted(text)}\``;
}

/** Escapes all that JMESPath, grafana.ini, Helm or Terraform would act on. */
function quoted(text: string): string {
  return `"${text.replace(/[^\w .@:/=,+-]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;
}
