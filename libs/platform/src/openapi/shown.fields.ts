import { z } from 'zod';

/** Fields of answers. They describe, and check nothing. */
export const shown = {
  id: z.string().meta({ format: 'uuid' }),
  /** A generator makes a float of any other number. */
  integer: z.number().meta({ type: 'integer' }),
  time: z.string().meta({ format: 'date-time' }),
  version: z
    .number()
    .meta({ type: 'integer', description: 'Rises with each change. Send it with your own.' }),
};
