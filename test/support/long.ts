/** `npm run test:long` runs every test, and the cases that `npm test` has no time for. */
export const isLong = !!process.env.ECHOLU_LONG_TESTS;

export function withLong<Case>(always: readonly Case[], long: readonly Case[]): Case[] {
  return isLong ? [...always, ...long] : [...always];
}
