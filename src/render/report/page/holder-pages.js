// Who can do something: on a resource, with a capability, or through a role.
/* global location */
import { element, muted, section, sentenceCase } from './dom.js';
import { findingSection } from './findings.js';
import { disclosure, growingList } from './folding.js';
import { addressOf, linkTo, principalLink, resourceLink, someLinks } from './links.js';
import {
  abilitiesOn,
  at,
  capabilitiesHeld,
  data,
  groupsOf,
  hasOwnPart,
  isHeldInFull,
  isListed,
  lineageOf,
  nounOf,
  resourceName,
  strongestFirst,
  textAt,
} from './lookup.js';
import { rightsRow, undecidedSection, unseenNotice } from './rights.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportPrincipal} Principal */
/** @typedef {import('../data').ReportResource} Resource */
/** @typedef {import('./pages.js').Page} Page */

const MOST_NAMED = 4;

/** The members who are known, and whose are not. @param {Organization} org @param {readonly Principal[]} holders @param {import('./dom.js').Child} list */
function memberSection(org, holders, list) {
  const open = holders.filter(({ hasUnseenMembers }) => hasUnseenMembers);
  const unseen = open.length > 0 && muted('Not all members are known of ', someLinks(org, open, MOST_NAMED), '.');
  return (list || unseen) && section('As members of a team or basic role', unseen, list);
}

/**
 * @param {Organization} org @param {(principal: Principal) => import('./lookup.js').Held[]} heldBy
 * @param {{ target?: Resource, only?: string, picker?: HTMLElement }} [filter] `only` is the name of an ability.
 */
function holderSections(org, heldBy, { target, only, picker } = {}) {
  const rows = org.principals
    .map((principal) => {
      const held = heldBy(principal);
      return { principal, target, held, sought: held.filter(({ name }) => name === (only ?? name)) };
    })
    .filter(({ sought }) => sought.length > 0)
    .sort((a, b) => Number(b.sought.some(isHeldInFull)) - Number(a.sought.some(isHeldInFull)) || strongestFirst(a, b));
  const own = new Set(rows.filter(({ principal, sought }) => hasOwnPart(org, principal, sought)));
  const members = rows.filter((row) => !own.has(row));
  const listOf = (/** @type {string} */ key, /** @type {typeof rows} */ some) =>
    growingList(key, some, (row) => rightsRow(org, principalLink(org, row.principal), row));
  const title = only ? `Who can ${only.toLowerCase()}` : 'Who can';
  return [
    section(title, picker, listOf('holders', [...own]) || muted('No holder seen.')),
    undecidedSection(org),
    memberSection(
      org,
      rows.map(({ principal }) => principal),
      listOf('members', members),
    ),
  ];
}

/** @param {Organization} org @param {Resource} resource @param {string} chosen */
function abilityPicker(org, { id, kind }, chosen) {
  const options = [{ id: '', name: 'Any' }, ...at(data.kinds, kind).abilities].map((ability) =>
    element('option', { value: ability.id }, ability.name),
  );
  const picker = /** @type {HTMLSelectElement} */ (element('select', { id: 'ability' }, options));
  picker.value = chosen;
  picker.addEventListener('change', () =>
    location.replace(addressOf(org, 'resource', picker.value ? { id, can: picker.value } : { id })),
  );
  return element('label', { class: 'filter' }, 'Ability ', picker);
}

/** Undefined if its kind has no such ability. @param {Organization} org @param {number} position @param {string} can @returns {Page | undefined} */
export function resourcePage(org, position, can) {
  const resource = at(org.resources, position);
  const ability = at(data.kinds, resource.kind).abilities.find(({ id }) => id === can);
  if (can && !ability) return undefined;
  const filter = { target: resource, only: ability?.name, picker: abilityPicker(org, resource, can) };
  const lineage = lineageOf(org, position);
  const above = org.resources[resource.inheritsFrom ?? -1];
  const inside = isListed(resource) ? org.resources.filter(({ inheritsFrom }) => inheritsFrom === position) : [];
  return {
    title: sentenceCase(resourceName(resource)),
    lead: [
      isListed(resource)
        ? element('code', {}, resource.id)
        : `What holds for a ${nounOf(resource)} that nothing here names`,
      '. ',
      resource.isPrivate && 'It is private: it has no other grants of its own. ',
      ...(above && isListed(above) ? ['It is inside ', resourceLink(org, above), '. '] : []),
      linkTo(org, 'Compare in the grid', 'grid', { on: resource.id }),
    ],
    content: [
      ...holderSections(org, (principal) => abilitiesOn(org, principal, position), filter),
      findingSection(
        org,
        ({ source, resources }) =>
          at(org.sources, source).resource === position || resources.some((each) => lineage.includes(each)),
      ),
      inside.length > 0 &&
        section(
          'Inside it',
          growingList('inside', inside, (each) => resourceLink(org, each), { style: 'plain' }),
        ),
    ],
    aside: unseenNotice(org, resource.unseen),
  };
}

/** @param {Organization} org @param {string} name @returns {Page} */
export function capabilityPage(org, name) {
  return {
    title: name,
    lead: 'A sensitive capability.',
    content: holderSections(org, (principal) => capabilitiesHeld(org, principal).filter((held) => held.name === name)),
    aside: unseenNotice(org),
  };
}

/** @param {Organization} org @param {number} position @returns {Page} */
export function rolePage(org, position) {
  const { name, description, basic, statements, permissions, unseen } = at(org.roles, position);
  const isThisRole = (/** @type {number} */ source) => at(org.sources, source).role === position;
  const holders = new Set(org.principals.filter(({ sources }) => sources.some(isThisRole)));
  const members = org.principals.filter(
    (principal) => !holders.has(principal) && groupsOf(org, principal).some((group) => holders.has(group)),
  );
  const listOf = (/** @type {string} */ key, /** @type {Principal[]} */ some) =>
    growingList(key, some, (each) => principalLink(org, each), { style: 'plain' });
  const exactly = () => [
    growingList(
      'permissions',
      permissions,
      ([action, scope]) => element('code', {}, `${textAt(action)} ${textAt(scope)}`.trim()),
      {
        style: 'plain',
      },
    ),
  ];
  return {
    title: `Role ${name}`,
    lead: description,
    content: [
      section(
        'Its holders can',
        statements
          ? growingList('statements', statements, textAt, { style: 'bullets' }) || muted('It has no permissions.')
          : element('p', { class: 'warning' }, 'Its permissions are not known, so it may allow anything.'),
        permissions.length > 0 && disclosure('permissions', `Exact permissions (${permissions.length})`, exactly),
      ),
      section('Who holds it', listOf('holders', [...holders]) || muted('No holder seen.')),
      memberSection(org, [...holders], listOf('members', members)),
      findingSection(org, ({ source }) => isThisRole(source)),
    ],
    aside: unseenNotice(org, [...unseen, ...(org.principals[basic ?? -1]?.unseen ?? [])]),
  };
}
