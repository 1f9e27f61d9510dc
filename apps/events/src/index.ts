export { eventsApp } from './events.module';
