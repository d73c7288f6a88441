import * as z from 'zod';

export function positive(quantity: string): z.ZodNumber {
  const error = `The ${quantity} must be a positive, finite number.`;
  return z.number({ error }).positive({ error });
}

export function between(min: number, max: number, error: string): z.ZodNumber {
  return z.number({ error }).min(min, { error }).max(max, { error });
}

export const complexSchema = z.object({ re: z.number(), im: z.number() });
