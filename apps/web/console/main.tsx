import { Logo, mount } from '../shared';

mount(<Logo />);
