import { STATUS_CODES } from 'node:http';

interface Answer {
  status: number;
  headers: Record<string, string>;
  body: object;
}

/** Checks that an answer is RFC 9457 problem details, whose request id is the one in its header. */
export function expectProblem(answer: Answer, status: number, code: string) {
  expect({ status: answer.status, type: answer.headers['content-type'], body: answer.body }).toEqual({
    status,
    type: expect.stringMatching(/^application\/problem\+json/),
    body: expect.objectContaining({
      status,
      code,
      title: STATUS_CODES[status],
      detail: expect.stringMatching(/\w/),
      requestId: answer.headers['x-request-id'],
    }),
  });
}
