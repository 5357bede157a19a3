export { accessMatchers } from './matchers';
export { accessSnapshot } from './snapshot';
export { StandInGrafana } from './stand-in';
