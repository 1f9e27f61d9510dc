import { createParamDecorator } from '@nestjs/common';
import { requestOf } from './request.context';

/** The `Caller` of a route that has `@Authorize()`. */
export const CurrentUser = createParamDecorator<undefined>((_, context) => requestOf(context).user);
