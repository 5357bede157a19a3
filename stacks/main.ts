import { App } from 'cdktf';
import { CompanyStack } from './company-stack';
import { PRODUCTION, STAGING } from './environments';

const app = new App();
new CompanyStack(app, 'staging', STAGING);
new CompanyStack(app, 'production', PRODUCTION);
app.synth();
