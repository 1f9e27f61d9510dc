export type Cell = string | boolean | null;

export interface Column {
  name: string;
  /** `text` is what someone typed, `amount` a decimal, and `plain` whatever else the product wrote itself. */
  kind: 'text' | 'amount' | 'plain';
}

/** What a file holds, whatever its format. Each part is read only when it is asked for. */
export interface Table {
  columns: Column[];
  parts: AsyncIterable<Cell[][]>;
}
