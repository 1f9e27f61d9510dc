import { amountOf, amountProblem } from '../../shared';

/** A bank's balance, unlike an amount, can be zero or overdrawn. */
const MINUS = /^\s*[-−]/;

export function balanceProblem(typed: string, currency: string): string | null {
  return amountProblem(typed.replace(MINUS, ''), currency, { allowZero: true });
}

export function balanceOf(typed: string, currency: string): string {
  return `${MINUS.test(typed) ? '-' : ''}${amountOf(typed.replace(MINUS, ''), currency)}`;
}
