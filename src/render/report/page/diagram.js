// The path behind a right: principal, team or basic role, role or grant, permissions, resource.
import { counted, element, grouped, muted } from './dom.js';
import { principalLink, resourceLink, sourceLink } from './links.js';
import { at, textAt } from './lookup.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportPrincipal} Principal */
/** @typedef {import('../data').ReportResource} Resource */

/** @param {string} caption @param {import('./dom.js').Child | import('./dom.js').Child[]} content */
const step = (caption, content, style = '') =>
  element('li', { class: style }, element('div', { class: 'box' }, element('small', {}, caption), ' ', content));

/**
 * The principal, and from it one line of boxes for each role or grant that has a part in the rights.
 * @param {Organization} org @param {Principal} principal @param {readonly import('../data').ReportRight[]} rights
 * @param {Resource} [target] What the rights are on.
 */
export function diagramOf(org, principal, rights, target) {
  const paths = rights.flatMap((right) => right.paths.map((path) => ({ right, path: at(org.paths, path) })));
  const lines = grouped(paths, ({ path: [holder, source, , place] }) => `${holder} ${source} ${place}`).map((same) => {
    const [holderAt, sourceAt, , place, resourceAt] = same[0].path;
    const holder = at(org.principals, holderAt);
    const { label, isAssumed } = at(org.sources, sourceAt);
    const isGroup = holder !== principal;
    const joins = isGroup && !principal.groups.includes(holderAt) ? 'together with' : 'through';
    const actions = [...new Set(same.flatMap(({ path }) => path[2]))].map(textAt).sort();
    const resource = org.resources[resourceAt ?? -1];
    return element(
      'ol',
      { class: 'path', 'aria-label': `Path through ${label}` },
      isGroup && step(joins, principalLink(org, holder), label === holder.name ? 'both' : ''),
      label !== holder.name &&
        step(
          isAssumed ? 'is assumed to hold' : 'holds',
          sourceLink(org, sourceAt),
          `${isAssumed ? 'assumed' : ''} ${isGroup ? '' : 'both'}`,
        ),
      step(
        'which gives',
        actions.flatMap((action) => [element('code', {}, action), ' ']),
        'actions',
      ),
      step('on', [
        resource ? resourceLink(org, resource, textAt(place)) : textAt(place),
        ...(resource && target && resource !== target
          ? [' ', element('small', {}, 'which reaches'), ' ', resourceLink(org, target)]
          : []),
      ]),
    );
  });
  const omitted = Math.max(...rights.map((right) => right.omitted ?? 0));
  const who = element('div', { class: 'box' }, principal.name);
  return [
    element('div', { class: 'diagram' }, who, element('div', { class: 'paths' }, lines)),
    omitted > 0 && muted(`And ${counted(omitted, 'more path')}, which this report leaves out.`),
  ];
}
