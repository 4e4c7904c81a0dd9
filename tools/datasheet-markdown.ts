// Writes GitHub-flavoured Markdown in which whatever a user wrote stays text.

/** Emphasis, code, links, tags, entities, cell borders, mathematics, and what would turn into a link unasked. */
const INLINE_MARKUP = /[\\`*[\]<>|~$@]|&(?=#?\w+;)|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|:(?=\/\/)|(?<=www)\./gi;

const BETWEEN_BACKTICKS = /((?<!`)`[^`]+`(?!`))/;

/** Escapes do not work in code, a pipe would end the cell, and spaces at both ends would be dropped. */
const SAFE_CODE = /^`(?! )[^`|\\]+`$/;

/** One line of text, for a table's cell. Of all markup, only code between single backticks is honoured. */
export function inline(value: unknown): string {
  return String(value)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .split(BETWEEN_BACKTICKS)
    .map((part) => (SAFE_CODE.test(part) ? part : part.replace(INLINE_MARKUP, '\\$&')))
    .join('');
}

export function heading(level: number, text: string): string {
  return `${'#'.repeat(level)} ${inline(text).replace(/#$/, '\\#')}`;
}

/** Blank lines part the paragraphs. None can start a heading, a list or a rule. */
export function paragraphs(text: string): string {
  return blocks(text.split(/\n\s*\n/).map((each) => inline(each).replace(/^(?=[#+=:-])|(?<=^\d+)(?=[.)])/, '\\')));
}

/** A name as code. Escapes do not work there, so one that needs any is written as text. */
export function code(name: string): string {
  return /^[\w$.{}-]+$/.test(name) ? `\`${name}\`` : inline(name);
}

export function image(description: string, path: string): string {
  const segments = path.split('/').map(encodeURIComponent);
  return `![${inline(description)}](${segments.join('/').replaceAll('(', '%28').replaceAll(')', '%29')})`;
}

/** Cells are Markdown already. A column with nothing in it is left out, and so is a table without rows. */
export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  if (rows.length === 0) return '';
  const isUsed = header.map((_, column) => column === 0 || rows.some((row) => row[column] !== ''));
  const line = (cells: readonly (string | number)[]) =>
    `| ${cells.filter((_, column) => isUsed[column]).join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(isUsed.filter(Boolean).length)}`, ...rows.map(line)].join('\n');
}

export function blocks(parts: readonly string[]): string {
  return parts.filter((part) => part !== '').join('\n\n');
}
