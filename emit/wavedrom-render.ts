// The one place that calls the WaveDrom library.
// @ts-expect-error -- the package ships no type declarations
import wavedrom from 'wavedrom';

export const INVISIBLE = '\u200b';

/** WaveDrom reads tags such as `<b>` in a label as markup, and has no escape. An invisible space defuses them. */
export function plainLabel(text: string): string {
  return String(text)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, ' ')
    .replace(/<(?=\/?[a-z]+>)/g, `<${INVISIBLE}`);
}

export function renderSvg(source: object): string {
  const tree = wavedrom.renderAny(0, structuredClone(source), wavedrom.waveSkin);
  // The register renderer copies field names into attributes unescaped, and leaves the background clear.
  const pending = [tree];
  for (const [, attributes, ...children] of pending) {
    if (attributes?.field !== undefined) delete attributes.field;
    pending.push(...[attributes, ...children].filter(Array.isArray));
  }
  if ('reg' in source) tree.splice(2, 0, ['rect', { width: '100%', height: '100%', fill: 'white' }]);
  return `${wavedrom.onml.stringify(tree).replaceAll(INVISIBLE, '')}\n`;
}
