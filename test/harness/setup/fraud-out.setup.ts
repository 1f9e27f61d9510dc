import { shareSandbox } from './shared.products';

export default () => shareSandbox('fraud-out');
