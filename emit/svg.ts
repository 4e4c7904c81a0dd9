// The little SVG that our own pictures need.

type Attributes = Readonly<Record<string, string | number>>;

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escaped(text: string): string {
  return text.replace(/[\p{Cc}\ufffe\uffff]/gu, ' ').replace(/[&<>"]/g, (letter) => ESCAPES[letter]);
}

export function element(name: string, attributes: Attributes, text?: string): string {
  const written = (value: string | number) =>
    typeof value === 'number' ? String(Math.round(value * 100) / 100) : escaped(value);
  const list = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${written(value)}"`)
    .join('');
  return text === undefined ? `<${name}${list}/>` : `<${name}${list}>${escaped(text)}</${name}>`;
}

export function label(x: number, y: number, text: string, attributes: Attributes = {}): string {
  return element('text', { x, y, 'text-anchor': 'middle', ...attributes }, text);
}

export function svgDocument(width: number, height: number, elements: readonly string[]): string {
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  const open = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">`;
  return [open, element('rect', { width, height, fill: 'white' }), elements.join('\n'), '</svg>\n'].join('\n');
}
