import { type Connection, rowsOf } from './connection.pool';

const ROWS_AT_ONCE = 2_000;

/** A query's rows, a few at a time. Outside a transaction, the server keeps them until the connection ends. */
export async function* pagesOf<Row>(
  connection: Connection,
  query: string,
  isInTransaction: boolean,
): AsyncGenerator<Row[]> {
  await rowsOf(
    connection,
    `declare pages no scroll cursor ${isInTransaction ? '' : 'with hold'} for ${query}`,
  );
  for (let rows; (rows = await rowsOf<Row>(connection, `fetch ${ROWS_AT_ONCE} from pages`)).length > 0;)
    yield rows;
  await rowsOf(connection, 'close pages');
}
