import { shareSandboxes } from './shared.products';

export default (config) => shareSandboxes('split', config);
