import { mediaType } from '@hapi/accept';
import { createParamDecorator, StreamableFile } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { ZodDto } from 'nestjs-zod';
import type { z } from 'zod';
import { invalidField } from '../errors/common.errors';
import { field } from '../input/input.fields';
import type { OperationOptions, TextAnswer } from '../openapi/operation.decorator';
import { csvOf } from './csv.file';
import type { Cell, Column } from './export.table';
import { workbookOf } from './xlsx.file';

const ROWS_PER_READ = 500;

const FILES = {
  csv: { write: csvOf, type: 'text/csv; charset=utf-8' },
  xlsx: { write: workbookOf, type: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet' },
};

export type FileFormat = keyof typeof FILES;

/** A file's columns in their order, which only ever gains some at the end. */
export type FileLayout<Item> = { [Name in keyof Item]?: Column['kind'] };

/**
 * `read` gives up to `limit` rows that follow a row, or the first ones. A slow download so holds neither memory
 * nor a connection.
 */
export async function exportFile<Row, Item extends Record<keyof Item, Cell>>(
  { name, format = 'csv' }: { name: string; format?: FileFormat },
  layout: FileLayout<Item>,
  read: (limit: number, after?: Row) => Promise<Row[]>,
  toItem: (row: Row) => Item,
): Promise<StreamableFile> {
  const columns = Object.entries(layout).map(([name, kind]) => ({ name, kind }) as Column);
  async function* parts(): AsyncGenerator<Cell[][]> {
    for (
      let rows = await read(ROWS_PER_READ);
      rows.length > 0;
      rows = await read(ROWS_PER_READ, rows.at(-1))
    ) {
      yield rows.map(toItem).map((item) => columns.map(({ name }) => item[name as keyof Item]));
    }
  }
  const { write, type } = FILES[format];
  return new StreamableFile(await write({ columns, parts: parts() }), {
    type,
    disposition: `attachment; filename="${name}.${format}"`,
  });
}

/** The `format` of a route that gives only the file. */
export const fileFormat = field
  .choice(['csv', 'xlsx'])
  .meta({ description: 'By default `csv`. `xlsx` is a workbook, with text as text and amounts as numbers.' })
  .optional();

/**
 * The options of a list that can also be a file, and of the route that gives only the file. That is an operation
 * of its own, since a generated client reads an operation's answers in only one way.
 */
export function exportOperations(
  page: ZodDto<z.ZodType>,
  layout: object,
): Record<'list' | 'file', OperationOptions> {
  return { list: { answers: { 200: page }, asText: csvAnswer(layout) }, file: fileOperation(layout) };
}

export function fileOperation(layout: object): OperationOptions {
  return { answers: { 200: null }, asText: { ...csvAnswer(layout), binaryType: FILES.xlsx.type } };
}

function csvAnswer(layout: object): TextAnswer {
  return { type: 'text/csv', example: Object.keys(layout).join() };
}

/** A list's `format`. `route` is the last part of the path that gives only the file. */
export function formatField(route: string): z.ZodOptional<z.ZodType<'json' | 'csv', string>> {
  const description =
    `\`csv\`, or \`Accept: text/csv\`, gives the file of the \`${route}\` route. ` +
    'In a generated client, call that route.';
  return field.choice(['json', 'csv']).meta({ description }).optional();
}

/** The format that the `Accept` header asks for. Generated clients name both, and get JSON. */
export const AcceptedFormat = createParamDecorator<undefined, Format>((_, context) => {
  const { accept = '' } = context.switchToHttp().getRequest<FastifyRequest>().headers;
  try {
    return mediaType(accept, ['application/json', 'text/csv']) === 'text/csv' ? 'csv' : 'json';
  } catch {
    throw invalidField('Accept', 'malformed', 'is no list of media types');
  }
});

export type Format = 'json' | 'csv';
