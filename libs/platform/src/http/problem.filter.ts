import type { OutgoingHttpHeaders } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { SecurityError } from '@app/security';
import { UnstorableText } from '../errors/common.errors';
import { DomainError } from '../errors/domain.error';
import { describeFailure } from '../errors/failure.describer';
import { PROBLEM_TYPE, toProblem } from '../errors/problem.mapper';
import { exchangeOf } from './exchange.tracker';
import { limitPage, wantsPage } from './limit.page';

const REFUSED_ACCESS = [401, 403, 429];
const WORTH_RETRYING = [429, 503];

/** The one place where an error becomes an answer. */
export function sendProblem(reply: FastifyReply, thrown: unknown): void {
  const exchange = exchangeOf(reply.request);
  const problem = toProblem(thrown, exchange.requestId);
  exchange.code = problem.code;
  if (REFUSED_ACCESS.includes(problem.status)) {
    exchange.refusal = thrown instanceof SecurityError ? thrown.reason : problem.code;
  } else if (problem.status >= 500) {
    exchange.failure = describeFailure(thrown);
  }

  if (reply.raw.headersSent) {
    // Cutting the connection is the only way left to say that the body is incomplete.
    reply.raw.destroy();
    return;
  }
  if (WORTH_RETRYING.includes(problem.status) && !reply.hasHeader('retry-after'))
    reply.header('retry-after', (thrown instanceof DomainError && thrown.retryAfterSeconds) || 1);
  const isPage = problem.status === 429 && wantsPage(reply.request.headers.accept);
  const body = isPage
    ? limitPage(Number(reply.getHeader('retry-after')), problem.requestId)
    : JSON.stringify(problem);
  reply.removeHeader('content-disposition');
  reply.headers({
    'content-type': `${isPage ? 'text/html' : PROBLEM_TYPE}; charset=utf-8`,
    'content-length': Buffer.byteLength(body),
  });
  // Written directly, so that it also works for a reply that the gateway's proxy has taken over.
  reply
    .hijack()
    .raw.writeHead(problem.status, reply.getHeaders() as OutgoingHttpHeaders)
    .end(body);
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(thrown: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const { body, query } = reply.request;
    sendProblem(reply, thrown instanceof UnstorableText ? thrown.among(body, query) : thrown);
  }
}
