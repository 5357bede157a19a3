import { MISSING_VARIABLE } from '../../model/conditions';
import { sortedUnique } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { listOf, quote } from '../../support/words';
import type { Listing, OrganizationCheck } from './organization-check';

export interface MissingObject {
  readonly listing: Listing;
  /** Its name or uid in the code. */
  readonly name: string;
  /** The names or uids on the server, for a suggestion. */
  readonly candidates: () => Iterable<string>;
  readonly adopt?: boolean;
  /** How the code refers to it, such as `Team.fromName("sre")`. */
  readonly construct?: string;
  /** Absent where it cannot be. */
  readonly optional?: boolean;
  /** What the variable of missing references calls it, where Terraform cannot find out by itself that it is missing. */
  readonly missingKey?: string;
  /** Its own scope, where the code knows it. */
  readonly scope?: string;
  /** Terraform does not look it up, so the credentials need not see it. */
  readonly needsNoLookup?: boolean;
  /** Grafana said that there is none, which it does whatever the credentials may see. */
  readonly isSure?: boolean;
}

/** For something that the code refers to or adopts, and that the server did not show. */
export function reportAbsent(org: OrganizationCheck, missing: MissingObject): void {
  const { listing, name, candidates, adopt, construct, optional, missingKey, scope, needsNoLookup } = missing;
  const { verdict, credentials } = org;
  const { noun, action, prefix } = listing;
  const subject = org.describe(noun, name);
  const isCertain = missing.isSure || credentials.hold(action, scope ?? `${prefix}*`);
  // The credentials see some of its kind, and there is no scope by which to ask for this one.
  const mayBeUnseen = !isCertain && scope === undefined && credentials.hold(action) && !needsNoLookup;
  if (hasUnknown(name)) {
    verdict.couldNotCheck(`Whether ${subject} exists: that value is not known until the deploy.`);
  } else if (isCertain || mayBeUnseen) {
    const caveat = isCertain ? '' : `, or the credentials lack ${action} on it`;
    const suggestion = verdict.suggest(name, candidates);
    const opening = `The code ${adopt ? 'adopts' : 'refers to'} ${subject}, which does not exist${caveat}.${suggestion}`;
    if (optional) reportOptional(org, opening, missingKey);
    else if (construct && !adopt) {
      verdict.add(
        'error',
        'missing',
        `${opening} If it is gone, remove ${construct} and its uses${optional === undefined ? '' : ', or write optional: true on it'}.`,
      );
    } else {
      const remedy = adopt ? ' Leave out "adopt" to create it.' : ' Create it first, or correct the code.';
      verdict.add('error', 'missing', suggestion ? opening : opening + remedy);
    }
  } else {
    verdict.couldNotCheck(`Whether each ${noun} that the code names exists: that takes ${action} on ${prefix}*.`);
  }
  if (needsNoLookup || mayBeUnseen || missing.isSure) return;
  credentials.needDirectly([{ action, scope: scope ?? `${prefix}*` }], `look up ${subject}`);
}

function reportOptional(
  { input, isOwn, code, verdict }: OrganizationCheck,
  opening: string,
  missingKey?: string,
): void {
  const warn = (outcome: string): void => verdict.add('warning', 'missing', `${opening} It is optional, ${outcome}.`);
  if (missingKey === undefined) return warn('so the deploy skips it');
  const instances = sortedUnique(input.code.origins.map(({ instance }) => instance));
  const entries = instances.map((name) => `${name}${isOwn ? '' : `/org${code.id}`}/${missingKey}`);
  for (const entry of entries) verdict.mustSkip(entry);
  if (input.passesMissing) warn('so a plan with the file from --write-missing skips it');
  else
    warn(
      `but the plan fails unless the Terraform variable ${MISSING_VARIABLE} lists ${listOf(entries.map(quote), Infinity, 'or')}`,
    );
}

/** For something that the code creates, and that the server did not show. */
export function noteUnseenNamesakes(org: OrganizationCheck, listing: Listing): void {
  if (org.seesAll(listing)) return;
  const { noun, action, prefix } = listing;
  org.verdict.couldNotCheck(`Whether each new ${noun} is free to be created: that takes ${action} on ${prefix}*.`);
}

/** For something that the code creates, that the server has, and that no state shows to be ours. */
export function reportTaken({ input, verdict }: OrganizationCheck, subject: string): void {
  const opening = `The code creates ${subject}, which exists already.`;
  const remedy = 'write adopt: true to take it over, or refer to it instead.';
  if (input.deployed.isComplete) verdict.add('error', 'exists', `${opening} It is not in the state, so ${remedy}`);
  else verdict.add('warning', 'exists', `${opening} Unless an earlier deploy made it, ${remedy}`);
}

/** For something that the code owns, and that Git Sync, a plugin or an identity provider manages. */
export function reportManaged({ verdict }: OrganizationCheck, subject: string, manager: string): void {
  verdict.add(
    'warning',
    'conflict',
    `The code owns ${subject}, which ${manager} manages. Grafana may refuse to change it, or the two undo each ` +
      "other's changes. Refer to it instead.",
  );
}

/** For something that the code has dropped, and that the server did not show. Terraform reads it before deleting it. */
export function needToFindDropped(
  { credentials }: OrganizationCheck,
  { noun, action, prefix }: Listing,
  id = '*',
): void {
  if (credentials.hold(action, prefix + id)) return;
  credentials.need([action], `${prefix}*`, `find each ${noun} that the state has and the code has dropped`);
}
