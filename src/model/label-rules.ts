import { hasUnknown, unknownValue } from '../support/unknown';
import type { LabelRule, Resource } from './model';

/** Stands for all of a data source's rules where they cannot be read. */
export const UNREAD_RULE: LabelRule = {
  team: `team:${unknownValue('any')}`,
  selectors: [unknownValue('unknown rules')],
};

export function areRulesUnread({ labelRules = [] }: Pick<Resource, 'labelRules'> = {}): boolean {
  return labelRules.some(({ team }) => team === UNREAD_RULE.team);
}

/** Whether the rule is of a team that is known only by its uid. */
export function isOfUnnamedTeam({ team }: LabelRule): boolean {
  return hasUnknown(team);
}

const MATCHER = /\s*([A-Za-z_][\w.]*)\s*(=~|!~|!=|=)\s*"((?:[^"\\{}\n]|\\[^"\n])+)"\s*(?:,|$)/y;

/**
 * A selector as Grafana's form writes it, `{ a = "x", b != "y" }`, since a server may rewrite any other spelling and
 * the plan would then never be empty. Undefined where that form could not hold it.
 */
export function normalSelector(selector: string): string | undefined {
  const inside = /^\s*\{(.+)\}\s*$/s.exec(selector)?.[1]?.trim() ?? '';
  const matchers: string[] = [];
  for (MATCHER.lastIndex = 0; MATCHER.lastIndex < inside.length;) {
    const [, label, operator, value] = MATCHER.exec(inside) ?? [];
    if (label === undefined) return undefined;
    matchers.push(`${label} ${operator} "${value}"`);
  }
  return matchers.length > 0 ? `{ ${matchers.join(', ')} }` : undefined;
}
