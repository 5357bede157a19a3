import type { Construct } from 'constructs';
import type { FolderLevel } from '../catalog/levels';
import { FOLDER_SCOPE } from '../catalog/scope';
import { readDependsOn, type DependsOnProps } from './private/base/depends-on';
import { REFERENCE, type GrafanaConstruct } from './private/base/grafana-construct';
import { Journal } from './private/base/journal';
import { OrganizationScope } from './private/base/organization-scope';
import { ProtectedResource } from './private/base/protected-resource';
import { ReferenceOptions } from './private/base/reference-options';
import type { Declarations } from './private/diagnostics/declarations';
import { mistake } from './private/diagnostics/mistake';
import { refuseMissingProps } from './private/diagnostics/placement';
import { rawResource, type RawResource } from './raw-resource';

/** Options of `Folder.fromUid`. */
export interface FolderReferenceOptions {
  /**
   * `true`: the grants in the code are the only ones on the folder, so Grafana's default Viewer and Editor access goes.
   * `false`: a top-level folder gets those defaults. Grants on the folders above count either way.
   * @default - `false` for a new folder; an existing folder's other grants are left alone
   */
  readonly private?: boolean;
  /**
   * Describes the server. The folder that it is in, or `null` for none. Nothing is moved; it only lets answers about
   * access be complete.
   * @default - not known
   */
  readonly parent?: Folder | null;
  /**
   * What addresses and reviews call it when its uid is a token.
   * @default - the token's expression, which changes when you rename the construct behind it
   */
  readonly name?: string;
  /**
   * A deploy skips its grants, with a warning, while Grafana lacks the folder.
   * @default false - the plan fails without it
   */
  readonly optional?: boolean;
}

/** A folder that the stack creates or adopts. */
export interface FolderProps extends Pick<FolderReferenceOptions, 'private'>, DependsOnProps {
  /** Its identity in Grafana and in Terraform: at most 40 letters, digits, `-` and `_`. */
  readonly uid: string;
  /** What Grafana shows. It can change at any time. */
  readonly title: string;
  /**
   * The folder that it is in.
   * @default - a top-level folder
   */
  readonly parent?: Folder;
  /**
   * Take over the folder with this uid that exists.
   * @default false
   */
  readonly adopt?: boolean;
}

/**
 * A folder. An owned one is destroyed only once it is empty.
 *
 * @example
 * const ops = new Folder(grafana, 'Ops', { uid: 'ops', title: 'Ops', private: true });
 * ops.grant('Edit', sre).grant('View', 'Viewer', 'Editor');
 */
export class Folder extends ProtectedResource<FolderLevel> {
  /** Its uid as it was given. For a dashboard or rule that goes into the folder, use `securedUid`. */
  readonly uid: string;
  /** `folders:uid:…`, for permissions on this folder and everything in it. */
  readonly scope: string;
  private readonly owned: boolean;
  private readonly options = new ReferenceOptions<FolderReferenceOptions>(this);
  private readonly awaited = new Journal<true>(this);

  constructor(
    scope: Construct,
    id: string,
    private readonly props: FolderProps,
  ) {
    refuseMissingProps(id, props, '{ uid: "cards", title: "Cards" }');
    super(scope, id);
    this.uid = props.uid;
    this.scope = FOLDER_SCOPE + props.uid;
    this.owned = !(REFERENCE in props);
  }

  /** A folder that exists, by its uid or a token for it. */
  static fromUid(scope: Construct, uid: string, options: FolderReferenceOptions = {}): Folder {
    const organization = OrganizationScope.of(scope);
    const props = { uid, title: uid, [REFERENCE]: true };
    const folder = organization.reference('Folder', uid, (id) => new Folder(organization.construct, id, props));
    folder.options.add(options);
    return folder;
  }

  /** What Grafana shows. Throws for a reference, whose title the code does not know. */
  get title(): string {
    if (this.owned) return this.props.title;
    throw mistake(`${this.node.path}: a reference does not know the folder's title. Use its "uid".`);
  }

  /**
   * A token for its uid, for your own dashboards and rules. What uses it is made only once the folder exists, and it and
   * the private folders above it have their grants. Until then a new private folder is open to every Viewer and Editor.
   */
  get securedUid(): string {
    if (this.awaited.entries.length === 0) this.awaited.add(true);
    return this._token(`local.${this._organization.addresses.securedUid(this._resolve(this.uid))}`);
  }

  /** The `grafana_folder` behind it. Throws for a reference, which has none. */
  get resource(): RawResource {
    return rawResource(
      this,
      this.owned ? () => this._organization.addresses.folder(this._resolve(this.uid)) : undefined,
    );
  }

  /** @internal Reports an error and returns undefined unless `folder` is a folder that `user` can refer to. */
  static _uidOf(
    folder: unknown,
    field: string,
    user: GrafanaConstruct,
    declarations: Declarations,
  ): string | undefined {
    if (folder instanceof Folder) return user._accepts(folder, declarations) ? folder._resolve(folder.uid) : undefined;
    if (declarations.isFromOtherCopy(folder)) return undefined;
    declarations.error(
      'wrong-type',
      `"${field}" takes a Folder. For one that exists, write Folder.fromUid(grafana, uid).`,
      field,
    );
    return undefined;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const options = this.options.read(declarations);
    const { owned, props } = this;
    declarations.checkProps(props, ['uid', 'title', 'parent', 'private', 'adopt', 'dependsOn']);
    declarations.checkProps(options, ['private', 'parent', 'name', 'optional']);
    const stated = owned ? { ...props, parent: props.parent ?? null } : options;
    const uid = declarations.text('uid', props.uid);
    if (uid === '') return;
    const parent = stated.parent && Folder._uidOf(stated.parent, 'parent', this, declarations);
    const isOpen = stated.private === false || (stated.private === undefined && owned && !props.adopt);
    if (isOpen && stated.parent === undefined) {
      declarations.error(
        'parent-needed',
        'Only a top-level folder has default grants. Write parent: null if it is one, or leave "private" out.',
      );
    }
    if (props.adopt && props.private === undefined && !props.parent) {
      declarations.warn(
        'opens-without-adopt',
        'Taking "adopt" out later would open this folder to every Viewer and Editor. Write private: true and its grants, ' +
          'or private: false if it is meant to be open. To leave its grants alone for good, use Folder.fromUid().',
      );
    }
    const title = owned ? declarations.text('title', props.title) : declarations.optionalText('name', options.name);
    const fields = {
      kind: 'folder',
      uid,
      title,
      parent,
      owned,
      adopt: props.adopt,
      dependsOn: readDependsOn(declarations, props),
      optional: options.optional === true || undefined,
      awaited: this.awaited.entries.length > 0 || undefined,
      exclusive: stated.private === true,
    } as const;
    this._declareResource(declarations, fields, isOpen && parent === null);
  }
}
