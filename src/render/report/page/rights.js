// Rights in words, with what qualifies them.
import { diagramOf } from './diagram.js';
import { badge, element, grouped, muted, paragraph, section, sentenceCase, withCommas } from './dom.js';
import { disclosure, growingList } from './folding.js';
import { principalLink, sourceLink } from './links.js';
import { textAt, undecidedOf } from './lookup.js';
import { medium } from './place.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportPrincipal} Principal */
/** @typedef {import('../data').ReportResource} Resource */
/** @typedef {import('./lookup.js').Held} Held */
/** @typedef {import('./dom.js').Child} Child */

/** Empty where the right is held outright. @param {Principal} principal @param {Held} held */
function qualifierOf({ id }, { rights }) {
  const conditions = [...new Set(rights.flatMap(({ condition }) => condition ?? []))].map(textAt);
  const isOutright = (/** @type {import('../data').ReportRight} */ right) => !right.caveats && !right.isAssumed;
  const doubt = rights.every(({ isAssumed }) => isAssumed) ? 'assumed' : 'not certain';
  return [
    conditions.length > 0 && `${id.startsWith('team:') ? 'for members, ' : ''}${conditions.join(', or ')}`,
    rights.every(({ isPartial }) => isPartial) && 'only for some things',
    !rights.some(isOutright) && doubt,
  ]
    .filter(Boolean)
    .join(', ');
}

/** @param {Principal} principal @param {readonly Held[]} held */
export function inWords(principal, held) {
  const groups = grouped(held, (each) => qualifierOf(principal, each))
    .map((same) => ({ qualifier: qualifierOf(principal, same[0]), same }))
    .sort((a, b) => a.qualifier.length - b.qualifier.length);
  return element(
    'span',
    { class: 'words' },
    groups.map(({ qualifier, same }) =>
      element(
        'span',
        {},
        qualifier && element('em', {}, `${sentenceCase(qualifier)}: `),
        same.flatMap(({ name }) => [badge(name, qualifier ? 'qualified' : 'held'), ' ']),
      ),
    ),
  );
}

/**
 * The diagrams. Abilities that come through the same roles and grants share one.
 * @param {Organization} org @param {Principal} principal @param {readonly Held[]} held @param {Resource} [target]
 */
export function reasonsFor(org, principal, held, target) {
  const sourcesOf = (/** @type {Held} */ { rights }) =>
    [...new Set(rights.flatMap(({ paths }) => paths.map((path) => org.paths[path]?.slice(0, 2).join())))].sort();
  return grouped(held, (each) => `${qualifierOf(principal, each)} ${sourcesOf(each).join(' ')}`).map((same) => {
    const rights = same.flatMap((each) => each.rights);
    const qualifier = qualifierOf(principal, same[0]);
    const caveats = new Set(rights.flatMap((right) => right.caveats ?? []));
    return element(
      'figure',
      {},
      element(
        'figcaption',
        {},
        same.map(({ name }) => name).join(', '),
        qualifier && element('em', {}, ` (${qualifier})`),
      ),
      diagramOf(org, principal, rights, target),
      [...caveats].map((caveat) => muted(textAt(caveat))),
    );
  });
}

/**
 * A name, and beside it the rights in words, which open to their paths.
 * @param {Organization} org @param {Child} name
 * @param {{ principal: Principal, held: readonly Held[], target?: Resource }} row
 */
export function rightsRow(org, name, { principal, held, target }, isOpen = false) {
  const key = `${principal.id} ${target?.id ?? 'capabilities'}`;
  const summary = [inWords(principal, held), element('span', { class: 'why' }, 'Why')];
  return [
    element('div', { class: 'name' }, name),
    held.length > 0
      ? disclosure(key, summary, () => reasonsFor(org, principal, held, target), isOpen)
      : muted(nothingFor(org, principal)),
  ];
}

/** Never "nothing": that is more than a report can know. @param {Organization} org @param {Principal} principal */
export const nothingFor = (org, principal) => (undecidedOf(org, principal).length > 0 ? 'Not known' : 'Nothing seen');

/** @param {Organization} org @param {Principal} principal */
export function undecidedWarning(org, principal) {
  const sources = undecidedOf(org, principal).map((source) => sourceLink(org, source));
  return (
    sources.length > 0 &&
    element(
      'p',
      { class: 'warning' },
      `${sentenceCase(principal.name)} may be able to do anything else too. It is not known what this allows: `,
      withCommas(sources),
      '.',
    )
  );
}

/** Those who belong in any list of who can do something, for all that is known. @param {Organization} org */
export function undecidedSection(org) {
  const principals = org.principals.filter((principal) => undecidedOf(org, principal).length > 0);
  return (
    principals.length > 0 &&
    section(
      'May be able to do anything',
      paragraph('It is not known what these roles and grants allow.'),
      growingList(
        'undecided',
        principals,
        (principal) => [
          element('div', { class: 'name' }, principalLink(org, principal)),
          paragraph(withCommas(undecidedOf(org, principal).map((source) => sourceLink(org, source)))),
        ],
        { first: 5 },
      ),
    )
  );
}

/** What could not be seen: these sentences, then those that hold for every answer. @param {Organization} org @param {readonly number[]} [texts] */
export function unseenNotice(org, texts = []) {
  const sentences = [...new Set([...texts, ...org.unseen])].map(textAt);
  const listed = (/** @type {string} */ key, /** @type {string[]} */ items) =>
    growingList(key, items, (text) => text, { first: 8, style: 'bullets' });
  return element(
    'aside',
    { 'aria-label': 'Not seen' },
    element('h2', {}, 'Not seen'),
    listed('unseen', sentences),
    disclosure(
      'limits',
      `Lesser limits (${org.lesserLimits.length})`,
      () => [listed('limits', org.lesserLimits.map(textAt))],
      medium.isPaper,
    ),
  );
}
