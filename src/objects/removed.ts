export const removedAdvice = (name: string, replacement: string): string =>
  `Hugo has removed ${name}, which still works here; use ${replacement}`;
