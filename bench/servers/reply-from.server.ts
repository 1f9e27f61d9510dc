import replyFrom from '@fastify/reply-from';
import Fastify from 'fastify';
import { serve } from './server.process';

// The baseline: a proxy and nothing else.
serve(async (port, host) => {
  const server = Fastify();
  await server.register(replyFrom, { base: process.env.UPSTREAM });
  server.get('/*', (_, reply) => void reply.from());
  await server.listen({ port, host });
});
