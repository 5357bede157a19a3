import { listOf, quote } from '../../support/words';
import type { Instruction } from './instructions';
import { Fields } from './fields';
import { problemAt, type Notes } from './notes';
import { Variables, type Environment } from './variables';
import { readVersion1, VERSION_1_ROLE_KEYS, VERSION_1_SECTIONS } from './version-1';
import { readVersion2 } from './version-2';
import { readYaml } from './yaml-tree';

const SECTIONS = ['roles', 'teams', ...VERSION_1_SECTIONS];

/** The instructions of one file, in the order in which Grafana follows them. */
export function readInstructions(text: string, name: string, environment: Environment, notes: Notes): Instruction[] {
  const reading = { variables: new Variables(environment, notes), notes };
  const file = new Fields(readYaml(text, name), 'a provisioning file', reading);
  if (!file.keys.some((key) => SECTIONS.includes(key))) {
    const others = file.keys.filter((key) => key !== 'apiVersion');
    if (others.length === 0) return [];
    throw problemAt(
      file.place,
      `the file has ${listOf(others.map(quote), 3)} but neither "roles" nor "teams". Give a file from provisioning/access-control.`,
    );
  }
  const apiVersion = file.integer('apiVersion') ?? guessApiVersion(file, notes);
  if (apiVersion === 1) {
    file.expectKeys(['apiVersion', 'roles', ...VERSION_1_SECTIONS], { apiVersion: 2, keys: ['teams'] });
    return readVersion1(file, notes);
  }
  if (apiVersion !== 2) throw problemAt(file.placeOf('apiVersion'), `there is no apiVersion ${apiVersion}. Write 2.`);
  return readVersion2(file.expectKeys(['apiVersion', 'roles', 'teams'], { apiVersion: 1, keys: VERSION_1_SECTIONS }));
}

function guessApiVersion(file: Fields, notes: Notes): number {
  const isOld =
    VERSION_1_SECTIONS.some((key) => file.has(key)) ||
    file.entries('roles').some((role) => VERSION_1_ROLE_KEYS.some((key) => role.has(key)));
  const apiVersion = isOld ? 1 : 2;
  notes.advise(file.place, `The file has no "apiVersion". By its keys it is read as ${apiVersion}.`);
  return apiVersion;
}
