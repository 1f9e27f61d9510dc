import { createParamDecorator } from '@nestjs/common';
import { callerOf } from './transport.request';

/** The `Caller` of a route, resolver or message handler that has `@Authorize()`. */
export const CurrentUser = createParamDecorator<undefined>((_, context) => callerOf(context));
