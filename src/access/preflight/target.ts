import { Catalog, type Target } from '../../catalog/catalog';
import { checkServer } from '../../model/checks/check-server';
import { Problems, type Problem } from '../../model/checks/problem';
import type { AccessModel, Role } from '../../model/model';
import { describePrincipal } from '../../model/principal';
import { listOf, quote } from '../../support/words';
import { licensedFeaturesOf } from '../drift/uncompared';
import type { PreflightInput } from './input';
import type { VerdictBuilder } from './verdict';

export function checkEditionAndVersion({ code, live }: PreflightInput, verdict: VerdictBuilder): void {
  const declared = code.target;
  const actual = live.model.target;
  const assumed = Catalog.of(declared);
  const real = Catalog.of(actual);
  if (assumed.version.release !== real.version.release) {
    verdict.add(
      'warning',
      'version',
      `The code is checked and reviewed for ${assumed.label}, and the server is ${real.label}. ` +
        `Write version: ${quote(actual.version)}.`,
    );
  }
  const used = licensedFeaturesOf(code);
  const lacking = used.filter((feature) => !live.licence.has(feature));
  if (lacking.length > 0) {
    const parts = listOf(lacking.flatMap((feature) => (feature === 'role API' ? usesOfRoles(code) : feature)));
    const message =
      live.licence.size === 0
        ? `The server is open source or has no licence, and the code has ${parts}. ` +
          'Deploy to Grafana Enterprise or Cloud, or write edition: "oss" to see what to leave out.'
        : `The server's licence or host gives it no ${listOf(lacking, Infinity, 'or')}. ` +
          `Take the ${parts} out of the code, or get a licence that covers them.`;
    verdict.add('error', 'edition', message);
  } else if (declared.edition !== actual.edition && used.length === 0) {
    const message = `The code declares the edition ${quote(declared.edition)}. Write edition: ${quote(actual.edition)}.`;
    verdict.add('warning', 'edition', message);
  } else if (declared.edition !== actual.edition) {
    const message =
      'The server has team sync alone, so everyone may query every data source, unlike in the reviews of this code.';
    verdict.add('warning', 'edition', message);
  }
}

function usesOfRoles({ roles, basicRoleEdits, organizations }: AccessModel): string[] {
  return Object.entries({
    'custom roles': roles.some(({ owned }) => owned),
    'role assignments': organizations.some(({ holderLists }) => holderLists.length > 0),
    'basic-role edits': basicRoleEdits.length > 0,
  }).flatMap(([use, isUsed]) => (isUsed ? [use] : []));
}

/**
 * Runs the checks of synthesis again, for the server's own version, actions and roles. An error that they
 * also find for the declared version is not reported, since `unchecked` let it through synthesis. Nor is one in an
 * `unchanged` role, which the deploy never sends.
 */
export function checkAgainstServer(
  { code, live }: PreflightInput,
  unchanged: ReadonlySet<Role>,
  verdict: VerdictBuilder,
): void {
  const actual = live.model.target;
  const target = actual.pulled ? actual : { ...code.target, version: actual.version };
  const model = withPlaces(code, unchanged);
  const errorsFor = (each: Target): Problem[] => {
    const problems = new Problems();
    const retargeted = { ...model, target: each };
    checkServer([retargeted], retargeted, problems);
    return problems.errors;
  };
  const keyOf = ({ code, place, subject }: Problem): string => JSON.stringify([code, place, subject]);
  const accepted = new Set(errorsFor(code.target).map(keyOf));
  // The message alone, without its advice: declaring the name would not help, and no catalog file is in play.
  for (const { place, message } of errorsFor(target).filter((problem) => !accepted.has(keyOf(problem))))
    verdict.add('error', 'catalog', `On this server${place && `, for ${place}`}: ${message}`);
}

/** Synthesized output does not say where things were declared. */
function withPlaces(code: AccessModel, unchanged: ReadonlySet<Role>): AccessModel {
  return {
    ...code,
    roles: code.roles.map((role) => ({
      ...role,
      place: `role ${quote(role.name)}`,
      unchecked: unchanged.has(role) ? 'unchanged' : undefined,
    })),
    basicRoleEdits: code.basicRoleEdits.map((edit) => ({ ...edit, place: `basic role ${edit.role}` })),
    organizations: code.organizations.map(({ id, principals, holderLists, resources }) => ({
      id,
      principals: principals.map((principal) => ({ ...principal, place: describePrincipal(principal.key) })),
      holderLists: holderLists.map((list) => ({ ...list, place: 'an assignment' })),
      resources: resources.map((resource) => ({ ...resource, place: `${resource.kind} ${quote(resource.uid)}` })),
    })),
  };
}
