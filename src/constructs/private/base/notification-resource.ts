import type { NotificationKind, ResourceName } from '../../../catalog/resource-kinds';
import { DEFAULT_GRANTS, type DefaultGrants } from '../../../model/model';
import { choiceOf } from '../../../support/words';
import type { Declarations } from '../diagnostics/declarations';
import { GrafanaConstruct } from './grafana-construct';
import { ReferenceOptions } from './reference-options';

/** Options of `ContactPoint.fromName`, `PolicyTree.fromName` and `PolicyTree.default`. */
export interface NotificationReferenceOptions {
  /**
   * Describes the server. Grafana gives Viewer View and Editor Edit on each new one, and no deploy can take that away.
   * Write `removed`, and `grafana-rbac remove-default-grants` removes them, answers believe that, and `drift` checks it.
   * Or say that they are `kept` on purpose.
   * @default - a `NotificationRole` that names it warns of them
   */
  readonly defaultGrants?: DefaultGrants;
}

/** A contact point or policy tree. No block is written for it: the provider has none for its permission list. */
export abstract class NotificationResource extends GrafanaConstruct {
  /** @internal */
  readonly _options = new ReferenceOptions<NotificationReferenceOptions>(this);

  /** Its name in Grafana. */
  abstract readonly name: string;

  /** @internal */
  abstract readonly _kind: NotificationKind;

  /** @internal What its scope holds. */
  abstract get _uid(): string;

  /** @internal */
  get _resourceName(): ResourceName {
    return { kind: this._kind, uid: this._uid };
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const options = this._options.read(declarations);
    const noList = `The provider cannot write the permission list of a ${this._kind}. See "defaultGrants".`;
    declarations.checkProps(options, ['defaultGrants'], { advice: (key) => (key === 'private' ? noList : undefined) });
    const { defaultGrants } = options;
    if (defaultGrants !== undefined && !DEFAULT_GRANTS.includes(defaultGrants)) {
      const choices = choiceOf(DEFAULT_GRANTS);
      declarations.error('wrong-type', `"defaultGrants" must be ${choices}.`, 'defaultGrants');
    }
    const title = declarations.text('name', this.name);
    if (title === '') return;
    const { place } = declarations;
    const resource = { ...this._resourceName, title, defaultGrants, grants: [], exclusive: false, place };
    declarations.organization.resources.push(resource);
  }
}
