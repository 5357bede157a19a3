import { defaultGrants } from '../../model/grants';
import { viaKey, type Grant, type Resource } from '../../model/model';
import type { Declarations } from './declarations';
import { Grantor, type Grantee } from './grantor';
import { noteChange } from './home';

type Fields = Omit<Resource, 'grants' | 'place'>;

/** A folder or data source: something with a permission list of its own. */
export abstract class ProtectedResource<Level extends string> extends Grantor {
  private readonly grants: { level: Level; grantee: Grantee }[] = [];

  /** Gives each of them a level. A grant to Viewer does not reach Editors. */
  grant(level: Level, ...grantees: Grantee[]): this {
    for (const grantee of grantees) this.grants.push({ level, grantee });
    noteChange();
    return this;
  }

  /** @internal With `defaults`, Grafana's default grants are stated too, so that they come back after `private`. */
  _declareResource(declarations: Declarations, fields: Fields, defaults: boolean): void {
    const { place } = declarations;
    const grants = this.grants.flatMap(({ level, grantee }): Grant[] => {
      const holder = this._keyOf(grantee, declarations);
      return holder ? [{ holder, level, place }] : [];
    });
    for (const grant of defaults ? defaultGrants(fields.kind) : []) grants.push({ ...grant, place });
    declarations.organization.resources.push({ ...fields, grants, place });
    this._declareAcknowledgements(declarations, [[viaKey(fields.kind, fields.uid)]]);
  }
}
