import { FOLDER_SCOPE, GENERAL_FOLDER } from '../../../catalog/scope';
import { pageOf } from '../http/query';
import { route, type Call } from '../http/router';
import { found, Refusal } from '../refusal';
import { lineageOf, scopeOf, type Dashboard } from '../store/entities';
import { creatorName, noteCreator } from './folders';

export const DASHBOARD_ROUTES = [
  route('GET /dashboards/public-dashboards', listPublicDashboards),
  route('GET /dashboards/uid/:uid', getDashboard),
  route('POST /dashboards/db', saveDashboard),
  route('DELETE /dashboards/uid/:uid', deleteDashboard),
];

/** Unlike with a folder, anybody is told that there is no such dashboard. */
function dashboardOf({ caller, organization }: Call, action: string, uid: string): Dashboard {
  const dashboard = found(organization.tree.dashboards.get(uid), 'Dashboard');
  return caller.requireOn(action, dashboard, scopeOf(dashboard));
}

function getDashboard(call: Call, wanted: string): object {
  const dashboard = dashboardOf(call, 'dashboards:read', wanted);
  if (dashboard.isSchemaV2 && !call.store.catalog.version.has('the dashboard API serves schema v2'))
    throw new Refusal(406, 'A dashboard in schema v2 is served only below /apis.');
  const { id, uid, title, version, content, parent } = dashboard;
  return {
    dashboard: { ...content, id, uid, title, version },
    meta: { url: `/d/${uid}/`, folderUid: parent?.uid ?? '', createdBy: creatorName(call, dashboard) },
  };
}

function saveDashboard(call: Call): object {
  const { caller, organization, body } = call;
  const given = body.object('dashboard');
  const folderUid = body.text('folderUid');
  const uid = given.text('uid');
  const title = given.requiredText('title');
  const parent = folderUid === '' ? undefined : organization.tree.folders.get(folderUid);
  if (folderUid !== '' && !parent) throw new Refusal(400, 'Folder not found');

  let dashboard = organization.tree.dashboards.has(uid) ? dashboardOf(call, 'dashboards:write', uid) : undefined;
  if (!dashboard || dashboard.parent !== parent)
    caller.require('dashboards:create', ...(parent ? lineageOf(parent).map(scopeOf) : [FOLDER_SCOPE + GENERAL_FOLDER]));
  if (!dashboard) {
    dashboard = organization.addDashboard(uid, title, parent);
    noteCreator(call, dashboard);
  } else if (body.flag('overwrite') || given.integer('version') === dashboard.version) {
    organization.tree.move(dashboard, parent);
    dashboard.version++;
  } else throw new Refusal(412, 'The dashboard has another version. Send that one, or "overwrite".');
  Object.assign(dashboard, { title, content: given.values });
  const { id, version } = dashboard;
  return { status: 'success', id, uid: dashboard.uid, url: `/d/${dashboard.uid}/`, version };
}

function deleteDashboard(call: Call, uid: string): object {
  const dashboard = dashboardOf(call, 'dashboards:delete', uid);
  call.organization.tree.delete(dashboard);
  return { message: 'Dashboard deleted', id: dashboard.id, title: dashboard.title };
}

function listPublicDashboards({ caller, organization, query }: Call): object {
  const shared = [...organization.tree.dashboards.values()].filter(
    (each) => each.isPublic && caller.canOn('dashboards:read', each),
  );
  const { items, ...paging } = pageOf(shared, query, 'perpage');
  const publicDashboards = items.map(({ uid, title }) => {
    return { uid: `public-${uid}`, dashboardUid: uid, title, isEnabled: true, accessToken: `stand-in-link-${uid}` };
  });
  return { ...paging, publicDashboards };
}
