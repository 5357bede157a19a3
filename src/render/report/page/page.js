// The report's script. It draws one page of the table at a time, so the size of the estate does not slow it down.
/* global document */
/** @typedef {import('../data').ReportData} ReportData */
/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportRow} Row */
/** @typedef {{ text: string, label: string, tone: string, explain: () => Node[] }} Cell */

const ROWS = 50;
const COLUMNS = 20;
const ARROWS = new Map([
  ['ArrowUp', [-1, 0]],
  ['ArrowDown', [1, 0]],
  ['ArrowLeft', [0, -1]],
  ['ArrowRight', [0, 1]],
]);

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const data = /** @type {ReportData} */ (JSON.parse(byId('data').textContent ?? ''));
const search = /** @type {HTMLInputElement} */ (byId('search'));
const picker = /** @type {HTMLSelectElement} */ (byId('organization'));
const table = /** @type {HTMLTableElement} */ (byId('table'));
const page = { rows: 0, columns: 0 };

/**
 * Strings become text nodes, never markup.
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** @param {string} title @param {readonly string[]} texts @param {string} heading */
function titledList(title, texts, heading = 'h3') {
  return texts.length === 0
    ? []
    : [element(heading, {}, title), element('ul', {}, ...texts.map((text) => element('li', {}, text)))];
}

/** @param {readonly number[]} positions */
const reasonsAt = (positions) => positions.map((position) => data.reasons[position] ?? '');

/** @param {string} text */
const isSought = (text) => text.toLowerCase().includes(search.value.trim().toLowerCase());

/** The nearest folder, from this one up, that the row's permissions name.
 * @param {Organization} organization @param {Row} row @param {number} column */
function namedAncestor({ folders }, row, column) {
  let at = /** @type {number | undefined} */ (column);
  while (at !== undefined && row.folders[at] === undefined) at = folders[at]?.parent;
  return at;
}

/** @param {Organization} organization @param {Row} row @param {number} column @returns {Cell} */
function folderCell(organization, row, column) {
  const at = namedAncestor(organization, row, column);
  const cell = data.cells[at === undefined ? row.everywhere : (row.folders[at] ?? -1)] ?? [];
  const held = data.abilities
    .map((ability, index) => ({ ...ability, reasons: cell[index] ?? [] }))
    .filter(({ reasons }) => reasons.length > 0);
  const text = held.map(({ mark }) => mark).join('');
  const inherited =
    at === undefined || at === column
      ? []
      : [element('p', { class: 'muted' }, `Inherited from ${organization.folders[at]?.name}.`)];
  return {
    text: text + (row.undecided ? '?' : '') || '·',
    label: held.map(({ name }) => name).join(', ') || (row.undecided ? 'not known' : 'nothing'),
    tone: text.includes('A') ? 'admin' : /[DWPS]/.test(text) ? 'write' : text && 'read',
    explain: () => [
      ...(held.length === 0 ? [element('p', {}, 'Nothing that this report can see allows any of this.')] : inherited),
      ...held.flatMap(({ name, reasons }) => titledList(name, reasonsAt(reasons))),
      ...titledList('Not seen', [...reasonsAt(row.unseen), ...(organization.folders[column]?.unseen ?? [])]),
    ],
  };
}

/** @param {Row} row @param {number} column @returns {Cell} */
function capabilityCell(row, column) {
  const held = row.capabilities[column];
  const text = held ? (held.all ? 'yes' : 'some') : row.undecided ? '?' : '·';
  return {
    text,
    label: held ? text : row.undecided ? 'not known' : 'no',
    tone: held ? (held.all ? 'write' : 'read') : '',
    explain: () => [
      ...(held
        ? titledList('Through', reasonsAt(held.reasons))
        : [element('p', {}, 'Nothing that this report can see allows it.')]),
      ...titledList('Not seen', reasonsAt(row.unseen)),
    ],
  };
}

/** One page of the items, with its status and its buttons.
 * @template T @param {readonly T[]} items @param {'rows' | 'columns'} axis @param {string} noun */
function paged(items, axis, noun) {
  const size = axis === 'rows' ? ROWS : COLUMNS;
  const start = page[axis] * size;
  const shown = items.slice(start, start + size);
  const status =
    items.length > size
      ? `${start + 1}–${start + shown.length} of ${items.length} ${noun}s`
      : `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
  const buttons = (items.length > size ? [-1, 1] : []).map((step) => {
    const isEnd = step < 0 ? start === 0 : start + size >= items.length;
    const button = element(
      'button',
      { id: `${axis}${step}`, 'aria-disabled': String(isEnd) },
      `${step < 0 ? 'Previous' : 'Next'} ${noun}s`,
    );
    button.addEventListener('click', () => {
      if (isEnd) return;
      page[axis] += step;
      draw();
      byId(button.id).focus();
    });
    return button;
  });
  return { shown, status, buttons };
}

/** @param {readonly string[]} headings @param {HTMLElement[]} rows @param {{ status: string, buttons: HTMLElement[] }[]} pages */
function fill(headings, rows, pages) {
  const head = element('tr', {}, ...headings.map((heading) => element('th', { scope: 'col' }, heading)));
  table.replaceChildren(element('thead', {}, head), element('tbody', {}, ...rows));
  table.querySelector('button')?.setAttribute('tabindex', '0');
  byId('status').textContent =
    rows.length === 0 && search.value ? 'Nothing matches the search.' : pages.map(({ status }) => status).join(', ');
  byId('pagers').replaceChildren(...pages.flatMap(({ buttons }) => buttons));
}

/** A search narrows the principals or the columns, whichever it matches, and the other to what has access.
 * @param {readonly Row[]} allRows @param {readonly string[]} names @param {string} noun @param {(row: Row, column: number) => Cell} cellAt */
function drawMatrix(allRows, names, noun, cellAt) {
  let rows = allRows.filter(({ name }) => isSought(name));
  let columns = [...names.keys()].filter((column) => isSought(names[column] ?? ''));
  const hasAccess = (/** @type {Row} */ row, /** @type {number} */ column) => cellAt(row, column).tone !== '';
  // Past a page of matches the other side stays whole, which bounds the work for one keystroke.
  if (rows.length === 0)
    rows = allRows.filter((row) => columns.length > COLUMNS || columns.some((column) => hasAccess(row, column)));
  else if (columns.length === 0)
    columns = [...names.keys()].filter((column) => rows.length > ROWS || rows.some((row) => hasAccess(row, column)));

  const [rowPage, columnPage] = [paged(rows, 'rows', 'principal'), paged(columns, 'columns', noun)];
  const lines = rowPage.shown.map((row) => {
    const cells = columnPage.shown.map((column) => {
      const { text, label, tone, explain } = cellAt(row, column);
      const title = `${row.name}: ${names[column]}`;
      const button = element('button', { tabindex: '-1', 'aria-label': `${title}: ${label}` }, text);
      const select = () => {
        for (const other of table.querySelectorAll('[tabindex="0"]')) other.setAttribute('tabindex', '-1');
        table.querySelector('[aria-current]')?.removeAttribute('aria-current');
        button.setAttribute('tabindex', '0');
        button.setAttribute('aria-current', 'true');
        byId('reason').replaceChildren(element('h2', {}, title), ...explain());
      };
      for (const event of ['focus', 'click']) button.addEventListener(event, select);
      return element('td', { class: `cell ${tone}` }, button);
    });
    return element('tr', {}, element('th', { scope: 'row' }, row.name), ...cells);
  });
  fill(['Principal', ...columnPage.shown.map((column) => names[column] ?? '')], lines, [rowPage, columnPage]);
  byId('reason').replaceChildren(
    element('p', { class: 'muted' }, 'Choose a cell to see why. The arrow keys move between cells.'),
  );
}

/** @param {Organization} organization */
function drawFindings({ findings }) {
  const sought = findings.filter(({ severity, rule, holder, source, permissions }) =>
    [severity, rule, holder, source, ...permissions].some(isSought),
  );
  const rowPage = paged(sought, 'rows', 'finding');
  const lines = rowPage.shown.map(({ severity, rule, reason, holder, source, permissions, acknowledged }) =>
    element(
      'tr',
      {},
      element('th', { scope: 'row' }, holder),
      element('td', { class: acknowledged === undefined ? severity : '' }, severity),
      element('td', { class: 'wide' }, element('strong', {}, rule), element('p', {}, reason)),
      element('td', {}, source, ...permissions.map((permission) => element('p', { class: 'muted' }, permission))),
      element('td', { class: 'wide' }, acknowledged ?? 'No'),
    ),
  );
  fill(['Holder', 'Severity', 'Risk', 'Through', 'Acknowledged'], lines, [rowPage]);
  byId('reason').replaceChildren();
}

function draw() {
  const organization = data.organizations[picker.selectedIndex];
  if (!organization) return;
  const { rows, folders, findings, unseen } = organization;
  const view = /** @type {HTMLInputElement} */ (document.querySelector('[name="view"]:checked')).value;
  if (view === 'findings') drawFindings(organization);
  else if (view === 'capabilities') drawMatrix(rows, data.capabilities, 'column', capabilityCell);
  else
    drawMatrix(
      rows,
      folders.map(({ name }) => name),
      'folder',
      (row, column) => folderCell(organization, row, column),
    );

  const marks =
    view === 'folders' ? data.abilities.map(({ mark, name }) => `${mark}: ${name}`) : ['some: Only for certain things'];
  const legend = view === 'findings' ? [] : [...marks, '?: Holds a role of unknown permissions'];
  byId('legend').replaceChildren(...legend.map((text) => element('span', {}, text)));
  byId('unseen').replaceChildren(...titledList('Limits of this report', unseen, 'h2'));
  byId('finding-count').textContent =
    `(${findings.filter(({ acknowledged }) => acknowledged === undefined).length} open)`;
}

function restart() {
  page.rows = page.columns = 0;
  draw();
}

table.addEventListener('keydown', (event) => {
  const [down, right] = ARROWS.get(event.key) ?? [];
  const cell = document.activeElement?.closest('td');
  if (down === undefined || right === undefined || !cell) return;
  event.preventDefault();
  const row = /** @type {HTMLTableRowElement} */ (cell.parentElement);
  table.rows[row.rowIndex + down]?.cells[cell.cellIndex + right]?.querySelector('button')?.focus();
});
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || document.activeElement === search) return;
  event.preventDefault();
  search.focus();
});
picker.append(...data.organizations.map(({ name }) => element('option', {}, name)));
for (const control of [search, picker, byId('views')]) control.addEventListener('input', restart);
draw();
