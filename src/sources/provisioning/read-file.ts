import { listOf, quote } from '../../support/words';
import type { Change } from './changes';
import { Fields } from './fields';
import { faultAt, type Remarks } from './remarks';
import { Variables, type Environment } from './variables';
import { readVersion1, VERSION_1_ROLE_KEYS, VERSION_1_SECTIONS } from './version-1';
import { readVersion2 } from './version-2';
import { readYaml } from './yaml-tree';

const SECTIONS = ['roles', 'teams', ...VERSION_1_SECTIONS];

/** The changes that one file asks for, in the order in which Grafana makes them. */
export function readChanges(text: string, name: string, environment: Environment, remarks: Remarks): Change[] {
  const reading = { variables: new Variables(environment, remarks), remarks };
  const file = new Fields(readYaml(text, name), 'a provisioning file', reading);
  if (!file.keys.some((key) => SECTIONS.includes(key))) {
    const others = file.keys.filter((key) => key !== 'apiVersion');
    if (others.length === 0) return [];
    throw faultAt(
      file.place,
      `the file has ${listOf(others.map(quote), 3)} but neither "roles" nor "teams". Give a file from provisioning/access-control.`,
    );
  }
  const apiVersion = file.integer('apiVersion') ?? guessApiVersion(file, remarks);
  if (apiVersion === 1) {
    file.expectKeys(['apiVersion', 'roles', ...VERSION_1_SECTIONS], { apiVersion: 2, keys: ['teams'] });
    return readVersion1(file, remarks);
  }
  if (apiVersion !== 2) throw faultAt(file.placeOf('apiVersion'), `there is no apiVersion ${apiVersion}. Write 2.`);
  return readVersion2(file.expectKeys(['apiVersion', 'roles', 'teams'], { apiVersion: 1, keys: VERSION_1_SECTIONS }));
}

function guessApiVersion(file: Fields, remarks: Remarks): number {
  const isOld =
    VERSION_1_SECTIONS.some((key) => file.has(key)) ||
    file.entries('roles').some((role) => VERSION_1_ROLE_KEYS.some((key) => role.has(key)));
  const apiVersion = isOld ? 1 : 2;
  remarks.advise(file.place, `The file has no "apiVersion". By its keys it is read as ${apiVersion}.`);
  return apiVersion;
}
