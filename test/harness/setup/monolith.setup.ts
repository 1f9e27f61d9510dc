import { shareSandboxes } from './shared.products';

export default (config) => shareSandboxes('monolith', config);
