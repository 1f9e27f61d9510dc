export { bankApp } from './bank.module';
