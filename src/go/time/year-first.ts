const YEAR_FIRST = /^(\d{4})(?:([/.-])(\d\d?)\2(\d\d?)(?!\d)|年(\d\d?)月(\d\d?)日)/;

/**
 * Rewrites a leading "2024/1/9", "2024.01.09" or "2024年1月9日" as "2024-01-09". Hugo reads none of them, but with
 * the year first they have one meaning.
 */
export function withIsoDay(text: string): string {
  return text.replace(YEAR_FIRST, (_, year, _separator, ...parts: (string | undefined)[]) => {
    const [month = "", day = ""] = parts[0] ? parts : parts.slice(2);
    return `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  });
}
