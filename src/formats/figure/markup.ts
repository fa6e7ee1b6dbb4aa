/** XML has no way to hold these, not even as references. */
const UNWRITABLE = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Text that stays text, in HTML and in XML. */
export function escapeMarkup(text: string): string {
  return text
    .replace(UNWRITABLE, (character) => (/\s/.test(character) ? ' ' : '\ufffd'))
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

type Attributes = Record<string, string | number>;

/** An SVG element. `inside` is markup. */
export function tag(name: string, attributes: Attributes, inside = ''): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : value}"`,
  );
  return `<${name}${pairs.join('')}${inside ? `>${inside}</${name}>` : '/>'}`;
}

export const text = (content: string, attributes: Attributes): string =>
  tag('text', attributes, escapeMarkup(content));

/** Nothing for an empty path. */
export const path = (d: string, attributes: Attributes): string => d && tag('path', { ...attributes, d });
