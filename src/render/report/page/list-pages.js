// The lists of everything, which a search narrows.
import { badge, muted, number, section, sentenceCase } from './dom.js';
import { findingList } from './findings.js';
import { growingList } from './folding.js';
import { findingsElsewhere } from './instances.js';
import { linkTo, principalLink, resourceLink, roleLink } from './links.js';
import { at, data, isListed, resourceName, textAt, undecidedOf } from './lookup.js';
import { bestFirst, MATCH, searchFor } from './matching.js';
import { unseenNotice } from './rights.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('./pages.js').Page} Page */
/** @typedef {import('./dom.js').Child} Child */
/** @typedef {{ title: string, size: number, best: number, list: () => Child }} Listing */
/** @typedef {ReturnType<typeof searchFor>} Search */

/** @template T @param {string} title @param {{ found: T[], best: number }} matches @param {(item: T) => Child[]} draw @returns {Listing} */
const listing = (title, { found, best }, draw) => ({
  title,
  size: found.length,
  best,
  list: () => growingList(title.toLowerCase(), found, draw, { style: 'plain' }),
});

/** By its name, or else by one thing that it allows. @param {import('../data').ReportRole} role @param {Search} search */
function matchOfRole(role, { rank, actions }) {
  const name = `role ${role.name}`;
  if (rank(name) < MATCH.none) return { role, rank: rank(name), reason: undefined };
  const held = [...new Set(role.permissions.map(([action]) => textAt(action)))];
  const sought = held.filter((action) => actions.includes(action.toLowerCase()));
  const sentences = [...role.abilities, ...(role.statements ?? [])].map(textAt);
  // In a sentence, a match inside a word is chance: "edit" is in "Credit".
  const sentence = sentences.find((text) => rank(text, ...sought) < MATCH.inside);
  const reason =
    rank(name, ...sought) < MATCH.none
      ? `Has ${sought.join(', ')}`
      : sentence
        ? `Can ${sentence}`
        : held.filter((action) => rank(action, ...sought) < MATCH.none).map((action) => `Has ${action}`)[0];
  return { role, rank: reason ? MATCH.inside : MATCH.none, reason };
}

/** @type {Record<'principals' | 'resources' | 'roles' | 'capabilities' | 'findings', (org: Organization, search: Search) => Listing[]>} */
export const LISTINGS = {
  principals: (org, { rank }) => [
    listing(
      'Principals',
      bestFirst(org.principals, ({ name, id }) => rank(name, id)),
      (principal) => [
        principalLink(org, principal),
        ' ',
        principal.isDisabled && badge('disabled'),
        undecidedOf(org, principal).length > 0 && badge('may do anything', 'medium'),
      ],
    ),
  ],
  resources: (org, { rank }) =>
    data.kinds.map(({ noun }, kind) => {
      const all = org.resources.filter((each) => each.kind === kind);
      const rootLast = [...all.filter(isListed), ...all.filter((each) => !isListed(each))];
      const matches = bestFirst(rootLast, (each) => rank(resourceName(each), each.id));
      return {
        ...listing(sentenceCase(`${noun}s`), matches, (resource) => [
          resourceLink(org, resource, resource.title),
          ' ',
          resource.isPrivate && badge('private'),
        ]),
        size: matches.found.filter(isListed).length,
      };
    }),
  roles: (org, search) => [
    listing(
      'Roles',
      bestFirst(
        org.roles.map((role) => matchOfRole(role, search)),
        ({ rank }) => rank,
      ),
      ({ role, reason }) => [
        roleLink(org, role),
        ' ',
        !role.statements && badge('permissions not known', 'medium'),
        reason && muted(reason),
      ],
    ),
  ],
  capabilities: (org, { rank }) => [
    listing(
      'Sensitive capabilities',
      bestFirst(data.capabilities, (name) => rank(name)),
      (name) => [linkTo(org, name, 'capability', { id: name })],
    ),
  ],
  findings: (org, { rank, actions }) => {
    // They stay in their order, the gravest first.
    const found = org.findings.filter(({ rule, severity, holder, source, permissions }) => {
      const names = [textAt(rule), textAt(severity), at(org.principals, holder).name, at(org.sources, source).label];
      return rank(...names, actions.length > 0 ? permissions.map(textAt).join(' ') : '') < MATCH.none;
    });
    return [{ title: 'Findings', size: found.length, best: MATCH.inside, list: () => findingList(org, found) }];
  },
};

/** @param {readonly Listing[]} listings */
export const sectionsOf = (listings) =>
  listings.flatMap(({ title, size, list }) => {
    const drawn = list();
    return drawn ? section(size > 0 ? `${title} (${number(size)})` : title, drawn) : [];
  });

/** @param {Organization} org @param {keyof typeof LISTINGS} name @returns {Page} */
export function listPage(org, name) {
  const sections = sectionsOf(LISTINGS[name](org, searchFor('')));
  return {
    title: sentenceCase(name),
    notice: name === 'findings' && findingsElsewhere(org),
    content: sections.length > 0 ? sections : [muted('None seen.')],
    aside: unseenNotice(org),
  };
}
