type Tags = HTMLElementTagNameMap;

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: (Node | string)[]
): Tags[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function box(className: string, ...children: (Node | string)[]): HTMLDivElement {
  return element('div', { className }, ...children);
}

/** Paths by class name, in a picture that stretches to the size which its style gives it. */
export function picture(viewBox: readonly number[], paths: Record<string, string>): SVGElement {
  const svg = svgElement('svg', { viewBox: viewBox.join(' '), preserveAspectRatio: 'none' });
  svg.append(...Object.entries(paths).map(([name, d]) => svgElement('path', { class: name, d })));
  return svg;
}

function svgElement(tag: string, attributes: Record<string, string>): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}
