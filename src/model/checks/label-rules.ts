import { Catalog } from '../../catalog/catalog';
import { FEATURES } from '../../catalog/features';
import { groupBy, indexBy } from '../../support/collections';
import type { AccessModel, Organization } from '../model';
import { describePrincipal } from '../principal';
import type { ProblemCode } from './problem-code';
import type { Problems } from './problem';

/** Checks what one stack declares, since one resource holds all the rules of a data source. */
export function checkLabelRules(organization: Organization, model: AccessModel, problems: Problems): void {
  const filtered = organization.resources.filter(({ labelRules }) => labelRules?.length);
  if (filtered.length === 0) return;
  const { version, label } = Catalog.of(model.target);
  const teams = indexBy(organization.principals, ({ key }) => key);
  for (const { place, labelRules = [], exclusive, optional, grants } of filtered) {
    const refuse = (code: ProblemCode, message: string, subject?: string): void =>
      problems.error(code, place, message, subject);
    if (!exclusive)
      refuse(
        'label-rule-fails-open',
        'Label rules bind only the teams that have one, and every Viewer may query by default. Write private: true on the data source.',
      );
    if (optional)
      refuse('cannot-be-optional', 'A data source with label rules cannot be optional. Take "optional" out.');
    if (organization.id !== model.defaultOrgId)
      refuse(
        'belongs-elsewhere',
        `The provider writes label rules only in the credentials' own organization. Declare a GrafanaInstance with a token of organization ${organization.id}.`,
      );
    if (!version.has('label rules by team uid'))
      refuse(
        'not-in-version',
        `The provider writes label rules from Grafana ${FEATURES['label rules by team uid']}, and this is ${label}. Upgrade Grafana.`,
      );
    for (const [key, same] of groupBy(labelRules, ({ team }) => team)) {
      const team = teams.get(key);
      const name = describePrincipal(key);
      if (same.length > 1)
        refuse('granted-twice', `${name} has two label rules here. Put all its selectors in one "anyOf".`, key);
      if (grants.some(({ holder, isFiltered }) => holder === key && !isFiltered))
        refuse(
          'granted-twice',
          `${name} has both a label rule and a plain grant here. Keep either grantFilteredQuery() or grant().`,
          key,
        );
      if (team?.byId || team?.optional)
        refuse(
          'ungrantable-holder',
          `A label rule needs the uid of ${name}. Refer to it with Team.fromName(), and not as optional.`,
          key,
        );
    }
  }
}
