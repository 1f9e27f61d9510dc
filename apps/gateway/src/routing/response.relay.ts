import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import type { Dispatcher } from 'undici';
import { isUpload, sendProblem } from '@app/platform';
import { toClient } from './proxy.headers';
import { toUpstreamError } from './upstream.agent';

export interface AnswerWatcher {
  onStatus(status: number): void;
  onData(chunk: Buffer): void;
  onEnd(): void;
}

/**
 * Passes an upstream's answer to the client as it arrives, at the client's pace. It writes to the response
 * directly: a stream in between would cost as much as everything else that the gateway does.
 */
export class ResponseRelay implements Dispatcher.DispatchHandler {
  private readonly response: ServerResponse;
  private head?: { status: number; headers: IncomingHttpHeaders };

  constructor(
    private readonly reply: FastifyReply,
    private readonly target: string,
    private readonly watcher?: AnswerWatcher,
  ) {
    this.response = reply.raw;
  }

  onRequestStart(upstream: Dispatcher.DispatchController): void {
    const abandon = (): void => {
      if (!this.response.writableEnded) upstream.abort(new Error('the client left'));
    };
    if (this.response.destroyed) abandon();
    else this.response.on('close', abandon);
  }

  onResponseStart(_: Dispatcher.DispatchController, status: number, headers: IncomingHttpHeaders): void {
    if (status < 200) return;
    this.watcher?.onStatus(status);
    // Held back until the body starts, so that a failure before then can still be told as a problem.
    this.head = { status, headers: toClient(headers) };
  }

  onResponseData(upstream: Dispatcher.DispatchController, chunk: Buffer): void {
    this.watcher?.onData(chunk);
    this.writeHead();
    if (this.response.write(chunk)) return;
    upstream.pause();
    this.response.once('drain', () => upstream.resume());
  }

  onResponseEnd(): void {
    this.watcher?.onEnd();
    this.writeHead();
    this.response.end();
  }

  onResponseError(_: Dispatcher.DispatchController, error: Error): void {
    if (this.response.destroyed) return;
    this.closeIfBodyIsUnread();
    sendProblem(this.reply, toUpstreamError(this.target, error));
  }

  private writeHead(): void {
    if (!this.head || this.response.headersSent) return;
    this.closeIfBodyIsUnread();
    this.response.writeHead(this.head.status, this.head.headers);
  }

  /** Nothing will read the rest of that body, unless it is an upload's, so the connection can carry no further request. */
  private closeIfBodyIsUnread(): void {
    const { req: request, headersSent } = this.response;
    if (!request.complete && !isUpload(request) && !headersSent)
      this.response.setHeader('connection', 'close');
  }
}
