import Papa from 'papaparse';

const MAX_COLUMNS = 10_000;
/** Titles and comments above the column names. */
const MAX_LINES_ABOVE_HEADER = 200;
const DELIMITERS = ['\t', ';', ',', '|', ' '];

export interface TableHeader {
  readonly names: readonly string[];
  /** The names through `columnKey`. */
  readonly keys: readonly string[];
  /** A space stands for any run of blanks. */
  readonly delimiter: string;
  readonly lineNumber: number;
  /** Where the line after the header starts in the text. */
  readonly bodyOffset: number;
  readonly linesAbove: readonly string[];
}

/** The first line that `isHeader` accepts, with whichever delimiter makes it so. */
export function findHeader(
  text: string,
  isHeader: (keys: readonly string[]) => boolean,
): TableHeader | undefined {
  const lines = text.split('\n', MAX_LINES_ABOVE_HEADER + 1);
  let bodyOffset = 0;
  for (const [index, line] of lines.entries()) {
    bodyOffset += line.length + 1;
    if (line.length > 40 * MAX_COLUMNS || !/[a-z]{2}/i.test(line)) continue;
    for (const delimiter of DELIMITERS) {
      // Prose and comments are made of words too, so blanks separate only where nothing else could.
      if (delimiter === ' ' ? /[#;,|]/.test(line) : !line.includes(delimiter)) continue;
      const names = splitLine(line, delimiter);
      while (names.at(-1) === '') names.pop();
      const keys = names.map(columnKey);
      if (names.length <= MAX_COLUMNS && isHeader(keys))
        return {
          names,
          keys,
          delimiter,
          lineNumber: index + 1,
          bodyOffset,
          linesAbove: lines.slice(0, index),
        };
    }
  }
  return undefined;
}

/** What is left of a name without case and punctuation: "Diameter (mm)" and "diameter_mm" are one column. */
export function columnKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
}

/** One line's cells, trimmed and unquoted. Among blanks, a unit in square brackets stays with its name. */
export function splitLine(line: string, delimiter: string): string[] {
  if (delimiter === ' ') return (line.match(/"[^"]*"|\S+(?: \[[^\]]{0,40}\])?/g) ?? []).map(cleanCell);
  return (Papa.parse<string[]>(line, { delimiter, newline: '\n' }).data[0] ?? []).map(cleanCell);
}

/** A quote that follows a space is not CSV's, so the parser leaves it. */
export function cleanCell(cell: string): string {
  const text = cell.trim();
  return text.length > 1 && text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1).trim() : text;
}
