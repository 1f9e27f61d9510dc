import { Readable } from 'node:stream';
import { mediaType } from '@hapi/accept';
import { createParamDecorator, StreamableFile } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { ZodDto } from 'nestjs-zod';
import type { z } from 'zod';
import { invalidField } from '../errors/common.errors';
import { field } from '../input/input.fields';
import type { OperationOptions } from '../openapi/operation.decorator';

const ROWS_PER_READ = 500;
/** It is how spreadsheets know that a CSV file is UTF-8. */
const BYTE_ORDER_MARK = '\uFEFF';

/** A file's columns in their order, which only ever gains some at the end. `text` is what someone typed. */
export type CsvLayout<Item> = { [Column in keyof Item]?: 'text' | 'plain' };

/** Quotes alone do not stop a spreadsheet from running a cell as a formula; a leading apostrophe does. */
function textCell(text: string): string {
  const inert = /^[\s=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
  return `"${inert.replaceAll('"', '""')}"`;
}

/**
 * `read` gives up to `limit` rows that follow a row, or the first ones. A slow download so holds neither memory
 * nor a connection.
 */
export function csvFile<Row, Item extends Record<keyof Item, string | boolean | null>>(
  name: string,
  layout: CsvLayout<Item>,
  read: (limit: number, after?: Row) => Promise<Row[]>,
  toItem: (row: Row) => Item,
): StreamableFile {
  const columns = Object.keys(layout) as (keyof Item)[];
  const cell = (item: Item, column: keyof Item): string =>
    item[column] === null ? '' : (layout[column] === 'text' ? textCell : String)(String(item[column]));
  const line = (item: Item): string => `${columns.map((column) => cell(item, column)).join()}\r\n`;
  async function* parts(): AsyncGenerator<string> {
    yield `${BYTE_ORDER_MARK}${columns.join()}\r\n`;
    for (
      let rows = await read(ROWS_PER_READ);
      rows.length > 0;
      rows = await read(ROWS_PER_READ, rows.at(-1))
    ) {
      yield rows.map((row) => line(toItem(row))).join('');
    }
  }
  return new StreamableFile(Readable.from(parts(), { objectMode: false }), {
    type: 'text/csv; charset=utf-8',
    disposition: `attachment; filename="${name}.csv"`,
  });
}

/**
 * The options of a list that can also be a file, and of the route that gives only the file. That is an operation
 * of its own, since a generated client reads an operation's answers in only one way.
 */
export function csvOperations(
  page: ZodDto<z.ZodType>,
  layout: object,
): Record<'list' | 'file', OperationOptions> {
  const asText = { type: 'text/csv', example: Object.keys(layout).join() };
  return { list: { answers: { 200: page }, asText }, file: { answers: { 200: null }, asText } };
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
