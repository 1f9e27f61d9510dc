import { mount } from '../shared';
// After the shared styles, which these build on.
import '@mantine/notifications/styles.css';
import './console.css';
import { ConsoleDoor } from './shell/console.door';

mount(<ConsoleDoor />);
