// Which page an address names.
import { gridPage } from './grid-page.js';
import { capabilityPage, resourcePage, rolePage } from './holder-pages.js';
import { instanceSection, otherInstances } from './instances.js';
import { linkTo } from './links.js';
import { listPage } from './list-pages.js';
import { data } from './lookup.js';
import { PLACE_NAMES } from './place.js';
import { pairPage, principalPage } from './principal-page.js';
import { searchPage } from './search-page.js';
import { summaryPage } from './summary-page.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('./dom.js').Child} Child */
/**
 * @typedef {object} Page
 * @property {string} title
 * @property {Child | Child[]} [lead]
 * @property {Child} [notice] It comes first on any screen.
 * @property {(Child | Child[])[]} content
 * @property {Child} [aside] What could not be seen.
 * @property {string} [status] For a screen reader, where the focus does not move.
 * @property {boolean} [isWide]
 */

/** Undefined for an address that names nothing here. @param {Organization} org @param {string} page @param {URLSearchParams} query @returns {Page | undefined} */
export function pageAt(org, page, query) {
  const find = (/** @type {readonly { id: string }[]} */ list, name = 'id') =>
    list.findIndex(({ id }) => id === query.get(name));
  switch (page) {
    case 'summary':
      return summaryPage(org);
    case 'findings':
    case 'principals':
    case 'resources':
    case 'roles':
      return listPage(org, page);
    case 'search':
      return searchPage(org, query.get('q') ?? '');
    case 'grid':
      return gridPage(org, query);
    case 'principal': {
      const principal = org.principals[find(org.principals)];
      return principal && principalPage(org, principal);
    }
    case 'resource':
      return find(org.resources) < 0 ? undefined : resourcePage(org, find(org.resources), query.get('can') ?? '');
    case 'role':
      return find(org.roles) < 0 ? undefined : rolePage(org, find(org.roles));
    case 'right': {
      const [principal, resource] = [org.principals[find(org.principals, 'who')], find(org.resources, 'on')];
      return principal && resource >= 0 ? pairPage(org, principal, resource) : undefined;
    }
    case 'capability': {
      const name = data.capabilities.find((each) => each === query.get('id'));
      return name === undefined ? undefined : capabilityPage(org, name);
    }
    default:
      return undefined;
  }
}

/** @param {Organization} org @param {string} page @param {URLSearchParams} query @returns {Page} */
export function missingPage(org, page, query) {
  const sought = [...query].filter(([name]) => !PLACE_NAMES.includes(name)).map(([, value]) => value);
  const having = otherInstances(org).filter((other) => pageAt(other, page, query));
  const isElsewhere = having.length > 0 && org.id === (query.get('in') ?? org.id);
  return {
    title: isElsewhere ? `Not in ${org.id}` : 'Not in this report',
    lead: `This ${isElsewhere ? 'instance' : 'report'} has no such page${sought.length > 0 ? `: ${sought.join(', ')}` : ''}. That says nothing about what is in Grafana.`,
    content: [
      isElsewhere &&
        instanceSection(
          'In other instances',
          having.map((other) => ({ org: other })),
        ),
      linkTo(org, 'Go to the summary', 'summary'),
    ],
  };
}
