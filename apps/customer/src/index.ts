export { customerApp } from './customer.module';
