import { Catalog, type Target } from '../../catalog/catalog';
import { withoutDeclareAdvice } from '../../catalog/explain';
import { RESOURCE_KINDS } from '../../catalog/resource-kinds';
import { checkServer } from '../../model/checks/check-server';
import { Problems, type Problem } from '../../model/checks/problem';
import { hasGrantList } from '../../model/grants';
import type { AccessModel, Role } from '../../model/model';
import { describePrincipal } from '../../model/principal';
import { listOf, quote } from '../../support/words';
import type { Facts } from './facts';
import type { Findings } from './verdict';

export function checkEditionAndVersion({ code, live }: Facts, findings: Findings): void {
  const [declared, actual] = [code.target, live.model.target];
  const [declaredLabel, actualLabel] = [Catalog.of(declared).label, Catalog.of(actual).label];
  if (declaredLabel !== actualLabel) {
    findings.add(
      'warning',
      'version',
      `The code is checked and reviewed for ${declaredLabel}, and the server is ${actualLabel}. ` +
        `Write version: ${quote(actual.version)}.`,
    );
  }
  const licensed = actual.edition === 'oss' ? licensedFeatures(code) : [];
  if (licensed.length > 0) {
    findings.add(
      'error',
      'edition',
      `The server is open source or has no licence, and the code has ${listOf(licensed)}. ` +
        'Deploy to Grafana Enterprise or Cloud, or write edition: "oss" to see what to leave out.',
    );
  } else if (declared.edition !== actual.edition) {
    const message = `The code declares the edition ${quote(declared.edition)}. Write edition: ${quote(actual.edition)}.`;
    findings.add('warning', 'edition', message);
  }
}

function licensedFeatures({ roles, basicRoleEdits, organizations }: AccessModel): string[] {
  const lists = organizations.flatMap(({ resources }) => resources).filter(hasGrantList);
  return Object.entries({
    'custom roles': roles.some(({ owned }) => owned),
    'role assignments': organizations.some(({ holderLists }) => holderLists.length > 0),
    'basic-role edits': basicRoleEdits.length > 0,
    ...Object.fromEntries(lists.map(({ kind }) => [`${kind} grants`, RESOURCE_KINDS[kind].needsLicence])),
    'team sync': organizations.some(({ principals }) => principals.some(({ externalGroups }) => externalGroups)),
  }).flatMap(([feature, isUsed]) => (isUsed ? [feature] : []));
}

/**
 * Runs the checks of synthesis again, for the server's own version, actions and roles. What they find for the
 * declared Grafana too was let through on purpose, and an `unchanged` role is never sent.
 */
export function checkAgainstServer({ code, live }: Facts, unchanged: ReadonlySet<Role>, findings: Findings): void {
  const actual = live.model.target;
  const target = actual.pulled ? actual : { ...code.target, version: actual.version };
  const model = withPlaces(code, unchanged);
  const errorsFor = (each: Target): Map<string, Problem> => {
    const [problems, retargeted] = [new Problems(), { ...model, target: each }];
    checkServer([retargeted], retargeted, problems);
    const keyOf = ({ place, message }: Problem): string =>
      `${place} ${message.replaceAll(Catalog.of(each).label, '').split('. ', 1)[0]}`;
    return new Map(problems.errors.map((problem) => [keyOf(problem), problem]));
  };
  const accepted = errorsFor(code.target);
  for (const [key, { place, message }] of errorsFor(target)) {
    if (accepted.has(key)) continue;
    // Declaring it would not help, and no catalog file is in play.
    const fault = withoutDeclareAdvice(message).replace(' The pulled catalog does not have it.', '');
    findings.add('error', 'catalog', `On this server${place && `, for ${place}`}: ${fault}`);
  }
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
