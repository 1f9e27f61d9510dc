export { fraudApp } from './fraud.module';
