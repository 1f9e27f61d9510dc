import type { ServerResponse } from 'node:http';
import type { ExecutionContext } from '@nestjs/common';
import { onDemand } from '../on-demand';
import { InvalidToken, SecondFactorNeeded, type SecurityError } from '../security.errors';

interface WebSockets {
  WsException: new (error: object) => Error;
}

/** The error that tells the caller of a refusal on their transport. */
export function refusalOn(context: ExecutionContext, error: SecurityError): Error {
  if (context.getType() === 'ws') {
    // Any other error would reach the client as "Internal server error".
    const { WsException } = onDemand('@nestjs/websockets') as WebSockets;
    const pattern = context.switchToWs().getPattern();
    return new WsException({ status: 'error', ...(error.getResponse() as object), cause: { pattern } });
  }
  if (
    context.getType() === 'http' &&
    (error instanceof InvalidToken || error instanceof SecondFactorNeeded)
  ) {
    const response = context.switchToHttp().getResponse<ServerResponse & { raw?: ServerResponse }>();
    (response.raw ?? response).setHeader('WWW-Authenticate', error.challenge);
  }
  return error;
}
