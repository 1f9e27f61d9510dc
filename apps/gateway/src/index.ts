export { gatewayApp } from './gateway.module';
