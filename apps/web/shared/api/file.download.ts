import { unwrap } from './api.client';

const KEPT_MS = 60_000;

/** Saves an answer as a file: `download('statement.csv', api.GET(path, { params, parseAs: 'blob' }))`. */
export async function download(
  fileName: string,
  sent: Promise<{ data?: Blob; error?: unknown; response: Response }>,
): Promise<void> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await unwrap(sent));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MS);
}
