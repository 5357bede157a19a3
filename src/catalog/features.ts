/**
 * Every behaviour of Grafana that depends on its version, with the release that brought it. Ask with `Version.has`.
 * When actions and roles came and went is in `data`.
 */
export const FEATURES = {
  'role assignment API': '9.2',
  'permission lists set in one request': '9.3',
  'basic role None': '10.1',
  'team uids': '10.1',
  'search by folder uid': '10.2',
  'alert instances take no scope': '10.2',
  'annotations scoped by dashboard': '10.2',
  'annotations scoped by folder': '10.3',
  'level Admin on data sources': '10.3',
  'nested folders': '11.0',
  'levels include annotations': '11.0',
  'provisioning by folder': '11.0',
  'silences by folder': '11.1',
  'query rights by rule, not by group': '11.1',
  'contact points are read by scope': '11.1',
  'folders:create takes a scope': '11.2',
  'service accounts administer the folders that they create': '11.2',
  'service accounts read their own profile': '11.2',
  'contact point permissions as a preview': '11.3',
  'contact point permissions by default': '11.5',
  'role updates without a version': '11.6',
  'rule edits without query rights': '12.0',
  'rule form lists folders that can be viewed': '12.1',
  'unsaved contact points have a uid': '12.4.1',
  'policy tree permissions': '13.0',
  'role versions counted by the server': '13.0',
  'no single data source in global roles': '13.0',
  'no dashboard annotation scopes': '13.0',
  'broad alerting actions deprecated': '13.0',
  'several policy trees by default': '13.1',
} as const;

export type Feature = keyof typeof FEATURES;
