import { shareSandboxes } from './shared.products';

export default (config) => shareSandboxes('fraud-out', config);
