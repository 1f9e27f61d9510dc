import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiExtension, ApiOperation, ApiResponse } from '@nestjs/swagger';
import { STATUS_CODES } from 'node:http';
import type { ZodDto } from 'nestjs-zod';
import type { z } from 'zod';
import type { ErrorClass } from '../errors/domain.error';
import { STATUS_OF } from '../errors/problem.mapper';

/** These carry a route's options to the document builder, which turns them into responses. */
export const ERRORS_EXTENSION = 'x-errors';
export const AS_TEXT_EXTENSION = 'x-as-text';

export const UPLOAD_TYPE = 'application/octet-stream';
/** By code, what these errors mean where the body is a file. */
export const UPLOAD_REFUSALS: Record<string, string> = {
  payload_too_large: 'The file is larger than this route takes.',
  unsupported_media_type:
    'Send the file itself as the body, as "curl --data-binary @file" does, and not in a multipart form.',
};

export interface ListedError {
  status: number;
  code: string;
  detail: string;
}

export interface TextAnswer {
  type: string;
  example: string;
  /** The media type of a binary file that can be asked for in its place. */
  binaryType?: string;
}

export interface OperationOptions {
  /** By default `Controller_method`. Generated clients use it as a name, so a route that moves states its old one. */
  id?: string;
  /** By status; the lowest is the route's default. `null` is an answer with no JSON body. */
  answers: Record<number, ZodDto<z.ZodType> | null>;
  /** By status, where the example of an answer differs from its DTO's. */
  exampleChanges?: Record<number, object>;
  /** Beyond those that any route can give. */
  errors?: ErrorClass[];
  /** The 200 as text, beside its JSON if it has any. */
  asText?: TextAnswer;
  description?: string;
}

export function listed({ kind, code, detail }: ErrorClass): ListedError {
  return { status: STATUS_OF[kind], code, detail };
}

/** Describes a route for the OpenAPI document, and sets its status. */
export function Operation(summary: string, options: OperationOptions): MethodDecorator {
  const { id, answers, exampleChanges = {}, errors = [], asText, description } = options;
  const responses = Object.entries(answers).map(([status, dto]) =>
    ApiResponse({
      status: Number(status),
      description: STATUS_CODES[status],
      ...(dto && {
        type: dto,
        example: { ...(dto.schema.meta()?.example as object), ...exampleChanges[Number(status)] },
      }),
      ...((status === '201' || (status === '202' && 201 in answers)) && {
        headers: { Location: { description: 'Where to read it.', schema: { type: 'string' } } },
      }),
    }),
  );
  return applyDecorators(
    HttpCode(Number(Object.keys(answers)[0])),
    ApiOperation({ operationId: id, summary, description }),
    ApiExtension(ERRORS_EXTENSION, errors.map(listed)),
    ...(asText ? [ApiExtension(AS_TEXT_EXTENSION, asText)] : []),
    ...responses,
  );
}
