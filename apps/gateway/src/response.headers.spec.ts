import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import request from 'supertest';
import { setResponseHeaders } from './response.headers';

const ORIGIN = 'https://app.example.com';

@Module({})
class EmptyModule {}

describe('CORS in production', () => {
  it.each([
    ['no origin unless some are listed', undefined, undefined],
    ['a listed origin', [ORIGIN], ORIGIN],
  ])('allows %s', async (_, origins, allowed) => {
    const app = await NestFactory.create<NestFastifyApplication>(EmptyModule, new FastifyAdapter(), {
      logger: false,
    });
    setResponseHeaders(app, { Origins: origins, Headers: [] }, true);
    await app.listen(0, '127.0.0.1');

    const { headers } = await request(app.getHttpServer())
      .options('/')
      .set('origin', ORIGIN)
      .set('access-control-request-method', 'POST')
      .expect(204)
      .then()
      .finally(() => app.close());

    expect(headers['access-control-allow-origin']).toBe(allowed);
  });
});
