import { UNREAD_ORGANIZATION } from '../../catalog/catalog';
import type { AccessModel, Organization } from '../../model/model';
import { InputError } from '../../support/errors';
import { quote } from '../../support/words';
import { writeBasicRoles } from './basic-roles';
import { call, code, imported, object, optionalText, text, type Section, type CodeStatement } from './code';
import { writeCustomRole } from './custom-roles';
import { writeFixedRoles } from './fixed-roles';
import { ImportContext, type Note, type WriteOptions } from './import-context';
import { Inventory } from './inventory';
import { layOut } from './layout';
import { writePrincipals } from './principals';
import { RESOURCE_SECTIONS } from './resources';
import { RoleRegister } from './role-register';

export interface WrittenCode {
  /** A whole cdktf app, formatted. */
  readonly code: string;
  /** Each is a comment in the code too. */
  readonly notes: Note[];
}

/** The code that adopts what a live model holds, or what provisioning files have made. */
export async function writeTypeScript(model: AccessModel, options: WriteOptions = {}): Promise<WrittenCode> {
  const context = new ImportContext(model, options);
  const header = writeHeader(context);
  const inventories = model.organizations.map((organization) => inventoryOf(context, organization));
  const register = new RoleRegister(context, inventories);
  // Global roles go in an organization that was read, since a role owns its list of holders where it is declared.
  const main = inventories.find(({ isDefault }) => isDefault) ?? inventories[0];
  const sections = [
    ...inventories.flatMap((inventory) => sectionsOf(inventory, register)),
    {
      title: 'Global roles',
      statements: register.customRoles().flatMap((role) => (main ? writeCustomRole(main, role) : [])),
    },
    { title: 'Basic roles', statements: writeBasicRoles(context, main) },
  ];
  const declarations = context.vocabulary.declarations();
  const written = await layOut({
    header,
    instance: writeInstance(context),
    declarations,
    sections,
    names: context.names,
  });
  return { code: written, notes: context.notes };
}

function inventoryOf(context: ImportContext, organization: Organization): Inventory {
  const inventory = new Inventory(context, organization);
  if (inventory.isDefault || !context.catalog.version.isCloud) return inventory;
  const { id, holderLists } = organization;
  const place = context.model.roles.find(({ orgId }) => orgId === id)?.place ?? holderLists[0]?.place;
  throw new InputError(
    `${place ?? context.model.name}: this is for organization ${id}, and a Grafana Cloud stack has one organization. Take "orgId" out.`,
  );
}

function sectionsOf(inventory: Inventory, register: RoleRegister): Section[] {
  const { id } = inventory.organization;
  const section = (title: string, statements: CodeStatement[]): Section => ({
    title: inventory.isDefault ? title : `Organization ${id}: ${title}`,
    statements,
  });
  return [
    section('Teams', writePrincipals(inventory, 'team')),
    section('Service accounts', writePrincipals(inventory, 'service-account')),
    ...RESOURCE_SECTIONS.map(({ title, write }) => section(title, write(inventory))),
    section(
      'Custom roles',
      register.customRoles(id).flatMap((role) => writeCustomRole(inventory, role)),
    ),
    section('Fixed and plugin roles', writeFixedRoles(register.fixedRoleLists(inventory))),
  ];
}

function writeHeader(context: ImportContext): string[] {
  const { name, unseen, roles } = context.model;
  const opening = context.isLive
    ? 'The first plan should import everything, and change no access.'
    : 'It takes over what these files have provisioned: remove them from the server before the first deploy, or Grafana ' +
      'applies them again. For a server that never had them, leave "adopt" out and write assignTo for adoptHolders.';
  const comments = [
    `Written by "grafana-rbac import" from ${context.isLive ? quote(name) : name}. ${opening}`,
    ...unseen.map((sentence) => context.note('left-out', name, sentence)),
    ...(context.options.notes ?? []).map(({ kind, place, message }) => context.note(kind, place, message)),
  ];
  if (!context.isLive && roles.some(({ owned }) => owned)) {
    const message =
      'A role that the code owns has no holders but those listed, so a deploy takes it from every team, user and ' +
      'service account that the files do not name. Read the review of the first plan.';
    comments.push(context.note('advice', name, message));
  }
  return comments;
}

function writeInstance({ model, options, grafana }: ImportContext): CodeStatement {
  const { url, defaultOrgId, target } = model;
  const anonymous = target.anonymous?.orgId === UNREAD_ORGANIZATION ? undefined : target.anonymous;
  const props = object({
    url: optionalText(url),
    version: text(target.version),
    edition: target.edition === 'oss' && text(target.edition),
    defaultOrgId: defaultOrgId !== 1 && String(defaultOrgId),
    anonymousRole: anonymous && text(anonymous.role),
    anonymousOrgId: (anonymous?.orgId ?? defaultOrgId) !== defaultOrgId && String(anonymous?.orgId),
    catalog: optionalText(options.catalog?.path),
  });
  const declaration = call(code`new ${imported('GrafanaInstance')}`, 'stack', text('grafana'), props);
  return { comments: [], code: declaration, declares: grafana };
}
