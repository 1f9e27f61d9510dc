import { RouterProvider } from '@tanstack/react-router';
import { mount } from '../shared';
import { router } from './app.router';
import './app.css';

mount(<RouterProvider router={router} />);
