import { z } from 'zod';

/** Fields of answers. They describe, and check nothing. */
export const shown = {
  id: z.string().meta({ format: 'uuid' }),
  time: z.string().meta({ format: 'date-time' }),
};
