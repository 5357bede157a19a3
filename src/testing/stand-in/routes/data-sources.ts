import { DATA_SOURCE_SCOPE } from '../../../catalog/scope';
import { sortedBy } from '../../../support/collections';
import { route, type Call } from '../http/router';
import { clearGrants, type DataSource } from '../store/entities';

export const DATA_SOURCE_ROUTES = [
  route('GET /datasources', listDataSources),
  route('POST /datasources', createDataSource),
  route('GET /datasources/uid/:uid', (call, uid) => dataSourceJson(call, dataSourceOf(call, 'datasources:read', uid))),
  route('GET /datasources/name/:name', getByName),
  route('DELETE /datasources/uid/:uid', deleteDataSource),
];

export const LABEL_RULE_ROUTES = [
  route('GET /datasources/uid/:uid/lbac/teams', (call, uid) =>
    labelRulesJson(dataSourceOf(call, 'datasources:read', uid)),
  ),
  route('PUT /datasources/uid/:uid/lbac/teams', putLabelRules),
];

function labelRulesJson({ labelRules = new Map<string, string[]>() }: DataSource): object {
  return { rules: [...labelRules].map(([teamUid, rules]) => ({ teamUid, rules })) };
}

function putLabelRules(call: Call, uid: string): object {
  dataSourceOf(call, 'datasources.permissions:write', uid);
  const dataSource = dataSourceOf(call, 'datasources:write', uid);
  const rules = call.body.objects('rules').map((rule) => [rule.requiredText('teamUid'), rule.texts('rules')] as const);
  dataSource.labelRules = new Map(rules.filter(([, selectors]) => selectors.length > 0));
  return {
    message: 'Data source LBAC rules updated',
    id: dataSource.id,
    uid,
    name: dataSource.name,
    ...labelRulesJson(dataSource),
  };
}

function dataSourceOf({ caller, organization }: Call, action: string, uid: string): DataSource {
  return caller.requireOn(action, organization.dataSources.get(uid), DATA_SOURCE_SCOPE + uid);
}

function dataSourceJson({ organization }: Call, { id, uid, name, type }: DataSource): object {
  return { id, uid, orgId: organization.id, name, type, access: 'proxy', url: '', isDefault: false, jsonData: {} };
}

function listDataSources(call: Call): object[] {
  call.caller.require('datasources:read');
  return sortedBy(call.organization.dataSources.values(), ({ name }) => name)
    .filter((dataSource) => call.caller.canOn('datasources:read', dataSource))
    .map((dataSource) => dataSourceJson(call, dataSource));
}

function getByName(call: Call, name: string): object {
  const dataSource = call.organization.dataSourcesByName.get(name);
  return dataSourceJson(call, call.caller.requireOn('datasources:read', dataSource, `datasources:name:${name}`));
}

function createDataSource(call: Call): object {
  const { caller, organization, body } = call;
  caller.require('datasources:create');
  const name = body.requiredText('name');
  const created = organization.addDataSource(body.text('uid'), name, body.requiredText('type'), caller.account);
  return { message: 'Data source added', id: created.id, name, datasource: dataSourceJson(call, created) };
}

function deleteDataSource(call: Call, uid: string): object {
  const dataSource = dataSourceOf(call, 'datasources:delete', uid);
  clearGrants(dataSource);
  call.organization.dataSources.delete(uid);
  call.organization.dataSourcesByName.delete(dataSource.name);
  return { message: 'Data source deleted', id: dataSource.id };
}
