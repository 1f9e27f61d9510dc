// Stands in for a screening service: `node list.mjs` answers {"name": ...} with {"score": ...}.
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const LISTED = ['customer two', 'listed person'];

export const list = createServer(async (request, response) => {
  const name = (await json(request).catch(() => null))?.name;
  if (typeof name !== 'string') return response.writeHead(400).end();
  response.end(JSON.stringify({ score: LISTED.includes(name.toLowerCase()) ? 100 : 0 }));
});

if (process.argv[1] === import.meta.filename)
  list.listen(4010, '127.0.0.1', () => console.log('The list is ready'));
