// Reading the report's data. The answers are in it already, so nothing here knows a rule of Grafana's.
import { byId } from './dom.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportPrincipal} Principal */
/** @typedef {import('../data').ReportResource} Resource */
/** @typedef {import('../data').ReportRight} Right */
/** An ability or a capability, with every right that gives it. @typedef {{ name: string, weight: number, rights: Right[] }} Held */

export const data = /** @type {import('../data').ReportData} */ (JSON.parse(byId('data').textContent ?? ''));

/** @template T @param {readonly T[]} list @param {number} position */
export const at = (list, position) => /** @type {T} */ (list[position]);

/** @param {number} position */
export const textAt = (position) => at(data.texts, position);

/** @param {Resource} resource */
export const nounOf = ({ kind }) => at(data.kinds, kind).noun;

/** @param {Resource} resource */
export const isListed = ({ inheritsFrom }) => inheritsFrom !== undefined;

/** `folder Payments`. @param {Resource} resource */
export const resourceName = (resource) =>
  isListed(resource) ? `${nounOf(resource)} ${resource.title}` : resource.title;

/** @param {Organization} org @param {Principal} principal */
export const groupsOf = (org, { groups }) => groups.map((group) => at(org.principals, group));

/** @param {Organization} org @param {Principal} group */
export function membersOf(org, group) {
  const position = org.principals.indexOf(group);
  return org.principals.filter(({ groups }) => groups.includes(position));
}

/** The resource, and those that it inherits from. @param {Organization} org @param {number | undefined} position @returns {number[]} */
export const lineageOf = (org, position) =>
  position === undefined ? [] : [position, ...lineageOf(org, at(org.resources, position).inheritsFrom)];

/** Its roles and grants, and those of its groups, that may allow anything. @param {Organization} org @param {Principal} principal */
export const undecidedOf = (org, principal) =>
  [principal, ...groupsOf(org, principal)].flatMap(({ undecided }) => undecided);

/** @param {Organization} org @param {number} layer @param {number} resource */
function storedCell(org, layer, resource) {
  const cells = at(org.layers, layer);
  let position = /** @type {number | undefined} */ (resource);
  while (position !== undefined && cells[position] === undefined) position = at(org.resources, position).inheritsFrom;
  return position === undefined ? undefined : cells[position];
}

/**
 * @param {Organization} org @param {readonly { name: string, weight: number }[]} abilities
 * @param {(number | undefined)[][]} cellsByHolder The principal's own, then those of each of its groups.
 * @returns {Held[]}
 */
function heldIn(org, abilities, cellsByHolder) {
  if (cellsByHolder.flat().every((cell) => cell === undefined)) return [];
  return abilities.flatMap(({ name, weight }, index) => {
    const byHolder = cellsByHolder.map((cells) =>
      cells.flatMap((cell) => org.rights[org.cells[cell ?? -1]?.[index] ?? -1] ?? []),
    );
    const sure = byHolder.flat().filter((right) => right.condition === undefined);
    const rights = sure.length > 0 ? sure : at(byHolder, 0);
    return rights.length > 0 ? [{ name, weight, rights }] : [];
  });
}

/** @param {Organization} org @param {Principal} principal @param {number} resource */
export function abilitiesOn(org, principal, resource) {
  const holders = [principal, ...groupsOf(org, principal)];
  const cells = holders.map(({ layers }) => layers.map((layer) => storedCell(org, layer, resource)));
  const { abilities } = at(data.kinds, at(org.resources, resource).kind);
  return heldIn(org, abilities, cells);
}

/** @param {Organization} org @param {Principal} principal */
export function capabilitiesHeld(org, principal) {
  const cells = [principal, ...groupsOf(org, principal)].map(({ capabilities }) => [capabilities]);
  return heldIn(
    org,
    data.capabilities.map((name) => ({ name, weight: 1 })),
    cells,
  );
}

/** Whether its own roles and grants have a part in any of these. @param {Organization} org @param {Principal} principal @param {readonly Held[]} held */
export const hasOwnPart = (org, principal, held) =>
  held.some(({ rights }) =>
    rights.some(({ paths }) => paths.some((path) => org.principals[at(org.paths, path)[0]] === principal)),
  );

/** Whether it takes no basic role besides, and is not only for some things. @param {Held} held */
export const isHeldInFull = ({ rights }) =>
  rights.some(({ condition, isPartial }) => condition === undefined && !isPartial);

/** @param {readonly Held[]} held */
const weightOf = (held) => held.reduce((sum, { weight }) => sum + weight, 0);

/** For sorting. What is not held in full only breaks a tie. @param {{ held: readonly Held[] }} a @param {{ held: readonly Held[] }} b */
export const strongestFirst = (a, b) =>
  weightOf(b.held.filter(isHeldInFull)) - weightOf(a.held.filter(isHeldInFull)) || weightOf(b.held) - weightOf(a.held);
